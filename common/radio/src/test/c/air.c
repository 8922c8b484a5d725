/*
 * The channel between the units: one path each, with its loss and the two crystals' carrier and
 * clock offsets; then noise, DC, 8-bit rounding and clipping. Units at different nominal sample
 * rates do not hear each other.
 */
#include <math.h>
#include <stdlib.h>

#include "simulated_hackrf.h"

/* The fractional delay is held for a block, over which 100 ppm move it by 0.1 samples. */
enum { BLOCK = 1024, TAPS = 8, NOISE_SAMPLES = 1 << 17 };

static const float DC_COUNTS = 3, CARRIER_LEAK_COUNTS = 1;

/* Per axis: the converter's own, and the front end's at 32 dB of gain. */
static const double CONVERTER_NOISE_COUNTS = 0.5, FRONT_END_NOISE_COUNTS = 1;

static float noise[NOISE_SAMPLES + BLOCK];

/* Drawing blocks from a pool is far cheaper than fresh noise, and good enough for a link. */
static void fill_noise(void) {
  for (int n = 0; n < NOISE_SAMPLES + BLOCK; n++) {
    noise[n] = sqrt(-2 * log(1 - drand48())) * cos(2 * M_PI * drand48());
  }
}

/* Copies the samples of a run around a block, with zeros where it was not on the air. */
static void fetch(const struct antenna *antenna, const struct run *run, int64_t first, float *i, float *q) {
  int64_t end = fmin(run->written, (run->stop - run->start) * run->rate);
  for (int n = 0; n < BLOCK + TAPS; n++) {
    const int8_t *sample = antenna->ring + 2 * ((run->ring_base + first + n) & (RING_SAMPLES - 1));
    bool on_air = first + n >= 0 && first + n < end;
    i[n] = on_air ? sample[0] + CARRIER_LEAK_COUNTS : 0;
    q[n] = on_air ? sample[1] : 0;
  }
}

static void add_run(const struct antenna *antenna, const struct run *run, double time, double rate,
                    double frequency, float gain, float *restrict sum_i, float *restrict sum_q) {
  double position = (time - run->start) * run->rate, offset = run->frequency - frequency;
  if (!(position > -BLOCK - TAPS && position < run->written + TAPS && time < run->stop) ||
      fabs(run->rate / rate - 1) > 1e-3 || fabs(offset) > rate / 2) {
    return;
  }
  float i[BLOCK + TAPS], q[BLOCK + TAPS], taps[TAPS], turn_i[BLOCK], turn_q[BLOCK];
  fetch(antenna, run, (int64_t)floor(position) - (TAPS / 2 - 1), i, q);
  for (int k = 0; k < TAPS; k++) {
    double t = M_PI * (k - (TAPS / 2 - 1) - (position - floor(position)));
    taps[k] = (t == 0 ? 1 : sin(t) / t) * (0.5 + 0.5 * cos(t / (TAPS / 2)));
  }
  double phase = 2 * M_PI * fmod(offset * (time - run->start), 1), step = 2 * M_PI * offset / rate;
  turn_i[0] = gain * run->amplitude * cos(phase);
  turn_q[0] = gain * run->amplitude * sin(phase);
  for (int done = 1; done < BLOCK; done *= 2) {
    float c = cos(step * done), s = sin(step * done);
    for (int n = 0; n < done; n++) {
      turn_i[done + n] = turn_i[n] * c - turn_q[n] * s;
      turn_q[done + n] = turn_i[n] * s + turn_q[n] * c;
    }
  }
  for (int n = 0; n < BLOCK; n++) {
    float re = 0, im = 0;
    for (int k = 0; k < TAPS; k++) {
      re += taps[k] * i[n + k];
      im += taps[k] * q[n + k];
    }
    sum_i[n] += re * turn_i[n] - im * turn_q[n];
    sum_q[n] += re * turn_q[n] + im * turn_i[n];
  }
}

static int8_t convert(float value) {
  int rounded = (int)(value + 1024.5f) - 1024;
  return rounded > 127 ? 127 : rounded < -128 ? -128 : rounded;
}

/* What a unit's converter gave from a moment on, I and Q interleaved. */
void air_receive(const unit *u, double start, int8_t *samples, int count) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, fill_noise);
  int self = u->antenna - units[0].antenna;
  double rate = u->rate * crystal_scale(u), frequency = u->frequency * crystal_scale(u);
  double gain_db = u->lna + u->vga + 11 * u->amp;
  float sigma = hypot(CONVERTER_NOISE_COUNTS, FRONT_END_NOISE_COUNTS * pow(10, (gain_db - 32) / 20));
  for (int done = 0; done < count; done += BLOCK) {
    float i[BLOCK], q[BLOCK];
    const float *noise_i = noise + lrand48() % NOISE_SAMPLES, *noise_q = noise + lrand48() % NOISE_SAMPLES;
    for (int n = 0; n < BLOCK; n++) {
      i[n] = sigma * noise_i[n] + DC_COUNTS;
      q[n] = sigma * noise_q[n] - DC_COUNTS / 2;
    }
    for (int from = 0; from < unit_count; from++) {
      const struct antenna *antenna = units[from].antenna;
      float gain = pow(10, (gain_db - units[from].loss_to[self]) / 20);
      unsigned runs = from == self ? 0 : antenna->run_count;
      for (unsigned age = 1; age <= runs && age < MAX_RUNS; age++) {
        const struct run *run = &antenna->runs[(runs - age) % MAX_RUNS];
        if (run->stop < start) break;
        add_run(antenna, run, start + done / rate, rate, frequency, gain, i, q);
      }
    }
    int part = count - done < BLOCK ? count - done : BLOCK;
    int8_t *out = samples + 2 * done;
    for (int n = 0; n < part; n++) {
      out[2 * n] = convert(i[n]);
      out[2 * n + 1] = convert(q[n]);
    }
  }
}
