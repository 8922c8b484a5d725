/*
 * Simulated HackRFs behind a stand-in for libusb, so that the real libhackrf runs with no radio.
 * Test code only. Build all the .c files into one library and load it in place of libusb.
 *
 * HACKRF_SIM holds options, separated by spaces; hackrf_sim_set() takes more at any time. Units
 * count from 1, and unit N's serial is 5157 followed by N in 28 digits.
 *
 *   units=N         how many are plugged in (default 1, at most 8)
 *   slowdown=X      host seconds per simulated second (default 1)
 *   startup=S       from acknowledging a mode, also "off", to entering it (default 0.0007)
 *   control=S       the time of a control request (default 0.00025)
 *   jitter=S        samples flow up to S seconds after they could (default 0.0005)
 *   loss=DB         between any two antenna ports (default 50); analogue.c has the levels
 *   loss:N:M=DB     the same from N to M
 *   ppm:N=X         crystal error, on both the carrier and the sample clock
 *   clock:N=M       N's CLKIN is wired to M's CLKOUT
 *   trigger:N=M     N's trigger input is wired to M's trigger output
 *   board:N=ID      2 is a HackRF One (the default), 4 its revision 9, and 5 a HackRF Pro
 *   firmware:N=V    its version text (default 2022.09.1, and 2026.01.3 on a Pro)
 *   api:N=HEX       its USB API version, if not that release's; from 112 on the buffer is doubled
 *   miscount:N=S    its sample counter reads S seconds too much
 *   fault:N=F       none, unplugged, denied, wedged, no_flush or stalled
 *
 * Processes that name one file in HACKRF_SIM_AIR hear each other, and a unit then stays as the last
 * of them left it.
 */
#ifndef SIMULATED_HACKRF_H
#define SIMULATED_HACKRF_H

#include <libusb-1.0/libusb.h>
#include <pthread.h>

#include "air.h"

enum { MAX_UNITS = AIR_ANTENNAS, MAX_QUEUED = 8, HACKRF_ONE = 2, HACKRF_PRO = 5 };

enum mode { MODE_OFF, MODE_RX, MODE_TX };
enum fault { NO_FAULT, UNPLUGGED, DENIED, WEDGED, NO_FLUSH, STALLED };

/* What the sample core does from one start to its stop. */
struct stream {
  enum mode mode;
  double entered, left; /* when the counters are reset, and when the radio is off again */
  double rx_start, tx_start_when_replaced;
  int64_t offered, lost, longest, shortfall_limit, last_signal;
  int shortfalls;
};

/* What a unit remembers for as long as it has power, whichever process has it open. */
struct board {
  _Atomic int owner; /* process id */
  _Atomic bool armed, clock_out;
  enum mode mode; /* as last acknowledged */
  struct stream stream, previous;
  bool shutting_down;

  double rate, frequency;
  int filter, lna, vga, tx_gain, amp, antenna_power, sync_mode, underrun_limit;

  /* The synthesisers: what they were last tuned for, and whether that still holds. */
  double tuned_frequency, receive_offset;
  bool on_clock_input, unlocked;

  int transmissions, faults_of_use;
  int64_t samples_cut_off; /* by stops that came before a burst had left */
};

struct queued {
  struct libusb_transfer *transfer;
  int64_t end; /* samples from the start of the stream, lost ones included; negative for never */
  bool cancelled;
};

/* libusb leaves these two types to its implementation. */
struct libusb_device {
  struct board *board;
  double ppm, miscount_seconds, loss_to[MAX_UNITS];
  int clock_from, trigger_from; /* units counted from 1; 0 is no wire */
  int board_id, api;
  char version[32];
  enum fault fault;
  struct queued queue[MAX_QUEUED];
  int queued;
};

struct libusb_device_handle {
  struct libusb_device *unit;
  bool claimed;
};

typedef struct libusb_device unit;

/* options.c */
extern unit units[MAX_UNITS];
extern int unit_count;
extern double startup_seconds, control_seconds, jitter_seconds;
extern pthread_mutex_t lock; /* guards the units; all that follows is called with it held */
extern pthread_cond_t changed;

/* firmware.c */
int firmware_api(const unit *u);
void firmware_catch_up(unit *u);
int firmware_control(unit *u, int request, int value, int index, uint8_t *data, int length);

/* stream.c */
void stream_begin(unit *u, enum mode mode);
void stream_end(unit *u);
int64_t stream_accept(unit *u, const struct libusb_transfer *transfer);
double stream_due(unit *u, const struct queued *entry);
void stream_report(unit *u, uint32_t state[10]);

/* analogue.c */
bool has_clock(const unit *u);
double true_rate(const unit *u);
struct transmitter analogue_transmitter(const unit *u);
struct receiver analogue_receiver(const unit *u);

#endif
