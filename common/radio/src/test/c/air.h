/*
 * The air between simulated radios, of whatever make: one path from each antenna to each other,
 * with its loss and the two crystals' carrier and clock offsets, and then the receiver's noise, DC,
 * rounding and clipping. Samples are sent with 8 bits, and at most 16 times the receiver's rate.
 * Times are simulated seconds, and levels are dBm at the antenna port.
 */
#ifndef AIR_H
#define AIR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { AIR_ANTENNAS = 8, AIR_MAKE_BYTES = 1 << 16 };
enum air_make { AIR_HACKRF, AIR_SOAPY, AIR_MAKES };

/* Rates and frequencies are the true ones, with the crystal's error. */
struct transmitter {
  double rate, frequency;
  double full_scale_dbm; /* of a tone of 127 counts */
  double leak_counts;    /* the carrier, which is on for as long as the transmitter is keyed */
};

struct receiver {
  double rate, frequency;
  double full_scale_dbm, noise_figure_db;
  double converter_noise_counts, dc_counts; /* per axis */
  double loss_db[AIR_ANTENNAS];             /* from each antenna; infinite for one that is not heard */
  double turns[AIR_ANTENNAS];               /* each path's phase */
};

/* Host seconds per simulated second. */
extern double air_slowdown;
double air_now(void);

/*
 * Joins the air of all processes that name this file, or a private one for NULL. Returns
 * AIR_MAKE_BYTES that the radios of one make share too, at first zeros; or NULL if it fails.
 */
void *air_join(const char *path, enum air_make make);

/* A transmission is keyed, then starts its samples, which are appended, and is unkeyed. */
void air_key(int antenna, const struct transmitter *transmitter, double time);
void air_start(int antenna, double time);
void air_append(int antenna, const int8_t *samples, int64_t count); /* NULL gives zeros */
/* Full scale is 1. A converter that `wraps` turns +1 into -1. */
void air_append_floats(int antenna, const float *samples, int64_t count, bool wraps);
void air_unkey(int antenna, double time);

/* Of an antenna's latest transmission. Its start is infinite until it is known. */
double air_start_time(int antenna);
double air_frequency(int antenna);
bool air_is_keyed(int antenna);

/* What a receiver's converter gave from a moment on, I and Q interleaved. */
void air_receive(const struct receiver *receiver, double start, int8_t *samples, int count);
/* The same from a converter with this many steps from 0 to full scale, which is given as 1. */
void air_receive_floats(const struct receiver *receiver, double start, float *samples, int count, int steps);

#endif
