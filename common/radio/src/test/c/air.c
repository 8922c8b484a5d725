#include "air.h"

#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

/* The fractional delay is held for a block, over which 100 ppm move it by 0.1 samples. */
enum { BLOCK = 1024, TAPS = 8, NOISE_SAMPLES = 1 << 17, MAX_RUNS = 64, RING_SAMPLES = 1 << 24 };

static const double THERMAL_DBM_PER_HZ = -174, FULL_SCALE_COUNTS = 127;

/* One transmission. */
struct run {
  _Atomic double start, stop; /* infinite until known */
  _Atomic int64_t written;
  int64_t ring_base;
  double keyed, turns; /* the carrier's phase is new each time */
  struct transmitter from;
};

static struct antenna {
  _Atomic unsigned run_count;
  struct run runs[MAX_RUNS];
  int8_t ring[2 * RING_SAMPLES];
} *antennas;

double air_slowdown = 1;

double air_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (now.tv_sec + now.tv_nsec * 1e-9) / air_slowdown;
}

void *air_join(const char *path, size_t extra_bytes) {
  size_t size = AIR_ANTENNAS * sizeof *antennas + extra_bytes;
  int file = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
  if (path && (file < 0 || ftruncate(file, size))) return NULL;
  antennas = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | (path ? 0 : MAP_ANONYMOUS), file, 0);
  if (path) close(file);
  return antennas == MAP_FAILED ? NULL : antennas + AIR_ANTENNAS;
}

static struct run *latest_run(int antenna) {
  return &antennas[antenna].runs[(antennas[antenna].run_count - 1) % MAX_RUNS];
}

void air_key(int antenna, const struct transmitter *transmitter, double time) {
  struct run *last = latest_run(antenna), *run = &antennas[antenna].runs[antennas[antenna].run_count % MAX_RUNS];
  run->start = run->stop = INFINITY;
  run->written = 0;
  run->ring_base = last->ring_base + last->written;
  run->keyed = time;
  run->turns = drand48();
  run->from = *transmitter;
  antennas[antenna].run_count++;
}

void air_start(int antenna, double time) { latest_run(antenna)->start = time; }

void air_append(int antenna, const int8_t *samples, int64_t count) {
  struct run *run = latest_run(antenna);
  for (int64_t done = 0, part; done < count; done += part) {
    int64_t at = (run->ring_base + run->written + done) % RING_SAMPLES;
    part = count - done < RING_SAMPLES - at ? count - done : RING_SAMPLES - at;
    if (samples) memcpy(antennas[antenna].ring + 2 * at, samples + 2 * done, 2 * part);
    else memset(antennas[antenna].ring + 2 * at, 0, 2 * part);
  }
  run->written += count;
}

void air_unkey(int antenna, double time) { latest_run(antenna)->stop = fmin(latest_run(antenna)->stop, time); }

double air_start_time(int antenna) { return latest_run(antenna)->start; }

double air_frequency(int antenna) { return latest_run(antenna)->from.frequency; }

bool air_is_keyed(int antenna) { return isinf(latest_run(antenna)->stop); }

static float noise[NOISE_SAMPLES + BLOCK];

/* Drawing blocks from a pool is far cheaper than fresh noise, and good enough for a link. */
static void fill_noise(void) {
  for (int n = 0; n < NOISE_SAMPLES + BLOCK; n++) {
    noise[n] = sqrt(-2 * log(1 - drand48())) * cos(2 * M_PI * drand48());
  }
}

/* Copies a run's samples around a block that begins at `time`, and adds the carrier while it is keyed. */
static void fetch(const struct antenna *antenna, const struct run *run, double time, int64_t first, float *i, float *q) {
  int on = fmin(BLOCK + TAPS, fmax(0, (run->keyed - time) * run->from.rate));
  int off = fmin(BLOCK + TAPS, (run->stop - time) * run->from.rate);
  int64_t written = run->written;
  float leak = run->from.leak_counts;
  for (int n = 0; n < BLOCK + TAPS; n++) {
    const int8_t *sample = antenna->ring + 2 * ((run->ring_base + first + n) & (RING_SAMPLES - 1));
    bool keyed = n >= on && n < off, flowing = keyed && first + n >= 0 && first + n < written;
    i[n] = (flowing ? sample[0] : 0) + (keyed ? leak : 0);
    q[n] = flowing ? sample[1] : 0;
  }
}

static void add_run(const struct antenna *antenna, const struct run *run, double time, double rate,
                    double frequency, float gain, float *restrict sum_i, float *restrict sum_q) {
  double offset = run->from.frequency - frequency;
  if (time + BLOCK / rate < run->keyed || time >= run->stop || fabs(run->from.rate / rate - 1) > 1e-3 ||
      !(fabs(offset) <= rate / 2)) {
    return;
  }
  double position = fmax(-2 * BLOCK, (time - run->start) * run->from.rate);
  float i[BLOCK + TAPS], q[BLOCK + TAPS], taps[TAPS], turn_i[BLOCK], turn_q[BLOCK];
  fetch(antenna, run, time, (int64_t)floor(position) - (TAPS / 2 - 1), i, q);
  for (int k = 0; k < TAPS; k++) {
    double t = M_PI * (k - (TAPS / 2 - 1) - (position - floor(position)));
    taps[k] = (t == 0 ? 1 : sin(t) / t) * (0.5 + 0.5 * cos(t / (TAPS / 2)));
  }
  double phase = 2 * M_PI * fmod(run->turns + offset * (time - run->keyed), 1), step = 2 * M_PI * offset / rate;
  turn_i[0] = gain * cos(phase);
  turn_q[0] = gain * sin(phase);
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

void air_receive(const struct receiver *receiver, double start, int8_t *samples, int count) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, fill_noise);
  double rate = receiver->rate, noise_dbm = THERMAL_DBM_PER_HZ + 10 * log10(rate) + receiver->noise_figure_db;
  double noise_counts = FULL_SCALE_COUNTS * pow(10, (noise_dbm - receiver->full_scale_dbm) / 20) / sqrt(2);
  float sigma = hypot(receiver->converter_noise_counts, noise_counts), dc = receiver->dc_counts;
  for (int done = 0; done < count; done += BLOCK) {
    float i[BLOCK], q[BLOCK];
    const float *noise_i = noise + lrand48() % NOISE_SAMPLES, *noise_q = noise + lrand48() % NOISE_SAMPLES;
    for (int n = 0; n < BLOCK; n++) {
      i[n] = sigma * noise_i[n] + dc;
      q[n] = sigma * noise_q[n] - dc / 2;
    }
    for (int from = 0; from < AIR_ANTENNAS; from++) {
      const struct antenna *antenna = &antennas[from];
      unsigned runs = isinf(receiver->loss_db[from]) ? 0 : antenna->run_count;
      for (unsigned age = 1; age <= runs && age < MAX_RUNS; age++) {
        const struct run *run = &antenna->runs[(runs - age) % MAX_RUNS];
        if (run->stop < start) break;
        double gain_db = run->from.full_scale_dbm - receiver->loss_db[from] - receiver->full_scale_dbm;
        add_run(antenna, run, start + done / rate, rate, receiver->frequency, pow(10, gain_db / 20), i, q);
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
