#include "air.h"

#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum { BLOCK = 1024, NOISE_SAMPLES = 1 << 17, MAX_RUNS = 64, RING_SAMPLES = 1 << 24 };

/* Filter lengths in samples of the lower rate: for oversampled signals, and for any. */
enum { TAPS = 8, LONG_TAPS = 16, PHASES = 256, MAX_STEP = 16, MAX_SPAN = (BLOCK + LONG_TAPS + 1) * MAX_STEP };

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

void *air_join(const char *path, enum air_make make) {
  size_t size = AIR_ANTENNAS * sizeof *antennas + AIR_MAKES * AIR_MAKE_BYTES;
  int file = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
  if (path && (file < 0 || ftruncate(file, size))) return NULL;
  antennas = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | (path ? 0 : MAP_ANONYMOUS), file, 0);
  if (path) close(file);
  return antennas == MAP_FAILED ? NULL : (char *)(antennas + AIR_ANTENNAS) + make * AIR_MAKE_BYTES;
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

static int8_t convert(float value) {
  int rounded = (int)(value + 1024.5f) - 1024;
  return rounded > 127 ? 127 : rounded < -128 ? -128 : rounded;
}

void air_append_floats(int antenna, const float *samples, int64_t count, bool wraps) {
  for (int64_t done = 0; done < count; done += BLOCK) {
    int8_t counts[2 * BLOCK];
    int part = count - done < BLOCK ? count - done : BLOCK;
    for (int n = 0; n < 2 * part; n++) {
      float value = samples[2 * done + n];
      counts[n] = convert((float)FULL_SCALE_COUNTS * (wraps && value >= 1 ? value - 2 : value));
    }
    air_append(antenna, counts, part);
  }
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

/* What one transmission adds to a block of one receiver. */
struct path {
  const struct antenna *antenna;
  const struct run *run;
  double time, rate, offset, turns; /* the block's start, the receiver's rate, and the carrier as it hears it */
  float gain;
};

/* Copies a run's samples from `first` on, and adds the carrier while it is keyed. False if that is all. */
static bool fetch(const struct path *p, int64_t first, int count, float *i, float *q) {
  const struct run *run = p->run;
  int on = fmin(count, fmax(0, (run->keyed - p->time) * run->from.rate));
  int off = fmin(count, (run->stop - p->time) * run->from.rate), any = 0;
  int64_t written = run->written;
  float leak = run->from.leak_counts;
  for (int n = 0; n < count; n++) {
    const int8_t *sample = p->antenna->ring + 2 * ((run->ring_base + first + n) & (RING_SAMPLES - 1));
    bool keyed = n >= on && n < off, flowing = keyed && first + n >= 0 && first + n < written;
    int re = flowing ? sample[0] : 0, im = flowing ? sample[1] : 0;
    i[n] = re + (keyed ? leak : 0);
    q[n] = im;
    any |= re | im;
  }
  return any;
}

/* Applies the path's gain and carrier to samples at `rate`, the first of which is sent at `time`. */
static void mix(const struct path *p, double time, double rate, int count, float *restrict i, float *restrict q) {
  float turn_i[count], turn_q[count];
  double phase = 2 * M_PI * fmod(p->turns + p->offset * (time - p->run->keyed), 1), step = 2 * M_PI * p->offset / rate;
  turn_i[0] = p->gain * cos(phase);
  turn_q[0] = p->gain * sin(phase);
  for (int done = 1; done < count; done *= 2) {
    float c = cos(step * done), s = sin(step * done);
    int more = count - done < done ? count - done : done;
    for (int n = 0; n < more; n++) {
      turn_i[done + n] = turn_i[n] * c - turn_q[n] * s;
      turn_q[done + n] = turn_i[n] * s + turn_q[n] * c;
    }
  }
  for (int n = 0; n < count; n++) {
    float re = i[n], im = q[n];
    i[n] = re * turn_i[n] - im * turn_q[n];
    q[n] = re * turn_q[n] + im * turn_i[n];
  }
}

static double windowed_sinc(double t, int taps) {
  return fabs(t) > taps / 2 ? 0 : (t == 0 ? 1 : sin(M_PI * t) / (M_PI * t)) * (0.5 + 0.5 * cos(2 * M_PI * t / taps));
}

/* Between two HackRFs. The fractional delay is held for a block, over which 100 ppm move it by 0.1 samples. */
static void delay(const struct path *p, double position, int count, float *restrict out_i, float *restrict out_q) {
  float i[BLOCK + TAPS], q[BLOCK + TAPS], taps[TAPS];
  fetch(p, (int64_t)floor(position) - (TAPS / 2 - 1), count + TAPS, i, q);
  for (int k = 0; k < TAPS; k++) taps[k] = windowed_sinc(k - (TAPS / 2 - 1) - (position - floor(position)), TAPS);
  for (int n = 0; n < count; n++) {
    float re = 0, im = 0;
    for (int k = 0; k < TAPS; k++) {
      re += taps[k] * i[n + k];
      im += taps[k] * q[n + k];
    }
    out_i[n] = re;
    out_q[n] = im;
  }
  mix(p, p->time, p->rate, count, out_i, out_q);
}

/* PHASES + 1 rows of a low-pass that is `quarters` / 4 times narrower than the sender's band. */
static const float *filter_bank(int quarters, int taps) {
  static float *_Atomic banks[4 * MAX_STEP + 1];
  if (!banks[quarters]) {
    float *bank = malloc((PHASES + 1) * taps * sizeof *bank);
    for (int n = 0; n < (PHASES + 1) * taps; n++) {
      double t = n % taps - (taps / 2 - 1) - (double)(n / taps) / PHASES;
      bank[n] = windowed_sinc(t * 4 / quarters, LONG_TAPS) * 4 / quarters;
    }
    banks[quarters] = bank;
  }
  return banks[quarters];
}

/* Between any two rates. The carrier is applied at the higher one, where nothing aliases. */
static void resample(const struct path *p, double position, int count, float *restrict out_i, float *restrict out_q) {
  double sent_rate = p->run->from.rate, step = sent_rate / p->rate;
  int quarters = fmax(4, round(4 * step)), taps = LONG_TAPS * ((quarters + 3) / 4), span = count * step + taps + 2;
  const float *bank = filter_bank(quarters, taps);
  float i[span], q[span];
  int64_t first = (int64_t)floor(position) - (taps / 2 - 1);
  bool narrows = quarters > 4, flowing = fetch(p, first, span, i, q);
  if (narrows) mix(p, p->time + (first - position) / sent_rate, sent_rate, span, i, q);
  double fraction = position - floor(position);
  for (int n = 0; n < count; n++) {
    double at = fraction + n * step;
    int whole = at;
    const float *row = bank + taps * (int)((at - whole) * PHASES + 0.5);
    float re[8] = {0}, im[8] = {0};
    if (flowing || narrows) {
      for (int k = 0; k < taps; k += 8) {
        for (int lane = 0; lane < 8; lane++) {
          re[lane] += row[k + lane] * i[whole + k + lane];
          im[lane] += row[k + lane] * q[whole + k + lane];
        }
      }
    } else {
      re[0] = i[whole];
    }
    out_i[n] = ((re[0] + re[4]) + (re[1] + re[5])) + ((re[2] + re[6]) + (re[3] + re[7]));
    out_q[n] = ((im[0] + im[4]) + (im[1] + im[5])) + ((im[2] + im[6]) + (im[3] + im[7]));
  }
  if (!narrows) mix(p, p->time, p->rate, count, out_i, out_q);
}

static void add_path(const struct path *p, bool oversampled, int count, float *restrict sum_i, float *restrict sum_q) {
  const struct run *run = p->run;
  double step = run->from.rate / p->rate;
  if (p->time + count / p->rate < run->keyed || p->time >= run->stop || step > MAX_STEP ||
      !(fabs(p->offset) <= fmax(p->rate, run->from.rate) / 2)) {
    return;
  }
  float i[BLOCK], q[BLOCK];
  double position = fmax(-2 * MAX_SPAN, (p->time - run->start) * run->from.rate);
  (oversampled && fabs(step - 1) < 1e-3 ? delay : resample)(p, position, count, i, q);
  for (int n = 0; n < count; n++) {
    sum_i[n] += i[n];
    sum_q[n] += q[n];
  }
}

/* Up to a block at the converter's input, in counts. */
static void hear(const struct receiver *receiver, bool oversampled, double time, int count, float *i, float *q) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, fill_noise);
  double rate = receiver->rate, noise_dbm = THERMAL_DBM_PER_HZ + 10 * log10(rate) + receiver->noise_figure_db;
  double noise_counts = FULL_SCALE_COUNTS * pow(10, (noise_dbm - receiver->full_scale_dbm) / 20) / sqrt(2);
  float sigma = hypot(receiver->converter_noise_counts, noise_counts), dc = receiver->dc_counts;
  const float *noise_i = noise + lrand48() % NOISE_SAMPLES, *noise_q = noise + lrand48() % NOISE_SAMPLES;
  for (int n = 0; n < count; n++) {
    i[n] = sigma * noise_i[n] + dc;
    q[n] = sigma * noise_q[n] - dc / 2;
  }
  for (int from = 0; from < AIR_ANTENNAS; from++) {
    const struct antenna *antenna = &antennas[from];
    unsigned runs = isinf(receiver->loss_db[from]) ? 0 : antenna->run_count;
    for (unsigned age = 1; age <= runs && age < MAX_RUNS; age++) {
      const struct run *run = &antenna->runs[(runs - age) % MAX_RUNS];
      if (run->stop < time) break;
      double gain_db = run->from.full_scale_dbm - receiver->loss_db[from] - receiver->full_scale_dbm;
      struct path path = {
          .antenna = antenna, .run = run, .time = time, .rate = rate, .gain = pow(10, gain_db / 20),
          .offset = run->from.frequency - receiver->frequency, .turns = run->turns + receiver->turns[from]};
      add_path(&path, oversampled, count, i, q);
    }
  }
}

void air_receive(const struct receiver *receiver, double start, int8_t *samples, int count) {
  for (int done = 0; done < count; done += BLOCK) {
    float i[BLOCK], q[BLOCK];
    int part = count - done < BLOCK ? count - done : BLOCK;
    hear(receiver, true, start + done / receiver->rate, part, i, q);
    int8_t *out = samples + 2 * done;
    for (int n = 0; n < part; n++) {
      out[2 * n] = convert(i[n]);
      out[2 * n + 1] = convert(q[n]);
    }
  }
}

static float quantise(float counts, int steps) {
  int rounded = (int)(counts * (steps / (float)FULL_SCALE_COUNTS) + (1 << 20) + 0.5f) - (1 << 20);
  return (rounded >= steps ? steps - 1 : rounded < -steps ? -steps : rounded) / (float)steps;
}

void air_receive_floats(const struct receiver *receiver, double start, float *samples, int count, int steps) {
  for (int done = 0; done < count; done += BLOCK) {
    float i[BLOCK], q[BLOCK];
    int part = count - done < BLOCK ? count - done : BLOCK;
    hear(receiver, false, start + done / receiver->rate, part, i, q);
    float *out = samples + 2 * done;
    for (int n = 0; n < part; n++) {
      out[2 * n] = quantise(i[n], steps);
      out[2 * n + 1] = quantise(q[n], steps);
    }
  }
}
