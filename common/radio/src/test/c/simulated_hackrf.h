/*
 * Simulated HackRFs behind a stand-in for libusb, so that the real libhackrf runs with no radio.
 * Test code only. Build all the .c files into one library and load it in place of libusb.
 *
 * HACKRF_SIM holds options, separated by spaces; hackrf_sim_set() takes more at any time. Units
 * count from 1, and unit N's serial is 5157 followed by N in 28 digits.
 *
 *   units=N         how many are plugged in (default 1, at most 8)
 *   slowdown=X      host seconds per simulated second (default 1)
 *   jitter=S        a stream starts up to S seconds after it is asked to (default 0.0005)
 *   ppm:N=X         crystal error, on both the carrier and the sample clock
 *   clock:N=M       N's CLKIN is wired to M's CLKOUT
 *   trigger:N=M     N's trigger input is wired to M's trigger output
 *   loss:N:M=DB     from N to M; 32 gives unit gain at TX 0, LNA 16, VGA 16 dB (default 38)
 *   api:N=HEX       the firmware's USB API version (default 106)
 *   fault:N=F       none, unplugged, denied, wedged, no_flush or stalled
 *
 * Processes that name one file in HACKRF_SIM_AIR hear each other.
 */
#ifndef SIMULATED_HACKRF_H
#define SIMULATED_HACKRF_H

#include <libusb-1.0/libusb.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

enum {
  MAX_UNITS = 8,
  MAX_RUNS = 64,
  MAX_QUEUED = 8,
  RING_SAMPLES = 1 << 24,
  BUFFER_SAMPLES = 16384, /* the firmware's own buffer */
};

enum mode { MODE_OFF, MODE_RX, MODE_TX };
enum fault { NO_FAULT, UNPLUGGED, DENIED, WEDGED, NO_FLUSH, STALLED };

/* One transmission, from a start to a stop. Times are simulated seconds. */
struct run {
  _Atomic double start, stop; /* infinite until known */
  _Atomic int64_t written;
  int64_t ring_base;
  double rate, frequency, amplitude;
};

/* The part of a unit that other processes see. */
struct antenna {
  _Atomic int owner; /* process id */
  _Atomic bool armed, clock_out;
  _Atomic unsigned run_count;
  struct run runs[MAX_RUNS];
  int8_t ring[2 * RING_SAMPLES];
};

struct queued {
  struct libusb_transfer *transfer;
  int64_t end; /* samples from the start of the stream, lost ones included */
  bool cancelled;
};

/* libusb leaves these two types to its implementation. */
struct libusb_device {
  struct antenna *antenna;
  double ppm, loss_to[MAX_UNITS];
  int clock_from, trigger_from, api; /* units counted from 1; 0 is no wire */
  enum fault fault;

  double rate, frequency;
  int filter, lna, vga, tx_gain, amp, antenna_power, sync_mode, underrun_limit;

  enum mode mode;
  double rx_start;
  int64_t offered, lost, longest, sampled_at_stop;
  int shortfalls, transmissions, faults_of_use;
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
extern double slowdown, start_jitter;
extern pthread_mutex_t lock; /* guards the units */
extern pthread_cond_t changed;
double sim_now(void);

/* firmware.c; all are called with the lock held */
int firmware_control(unit *u, int request, int value, int index, uint8_t *data, int length);
int64_t firmware_accept(unit *u, const struct libusb_transfer *transfer);
double firmware_due(unit *u, const struct queued *entry);
double crystal_scale(const unit *u);

/* air.c */
void air_receive(const unit *u, double start, int8_t *samples, int count);

#endif
