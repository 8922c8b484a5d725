/*
 * A unit's firmware: its control requests, and when its samples flow. Nothing here runs by itself;
 * a stream's state follows from its start time and the transfers that it has been offered.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "simulated_hackrf.h"

enum request {
  SET_MODE = 1, SET_RATE = 6, SET_FILTER = 7, BOARD_ID = 14, VERSION = 15, SET_FREQUENCY = 16,
  SET_AMP = 17, SERIAL = 18, SET_LNA = 19, SET_VGA = 20, SET_TX_GAIN = 21, SET_ANTENNA_POWER = 23,
  ADD_ONS = 27, SET_SYNC_MODE = 29, RESET = 30, SET_CLOCK_OUT = 32, M0_STATE = 41,
  SET_UNDERRUN_LIMIT = 42, SET_OVERRUN_LIMIT = 43, CLOCK_IN = 44, REVISION = 45, PLATFORM = 46,
};

static bool has_clock(const unit *u) {
  return u->clock_from && units[u->clock_from - 1].antenna->clock_out;
}

double crystal_scale(const unit *u) {
  return has_clock(u) ? crystal_scale(&units[u->clock_from - 1]) : 1 + u->ppm * 1e-6;
}

static struct run *latest_run(struct antenna *antenna) {
  return &antenna->runs[(antenna->run_count - 1) % MAX_RUNS];
}

static double stream_start(unit *u) {
  return u->mode == MODE_TX ? latest_run(u->antenna)->start : u->rx_start;
}

/* Sample periods since the stream began, whether or not samples flowed in them. */
static int64_t elapsed(unit *u) {
  return (int64_t)fmax(0, (sim_now() - stream_start(u)) * u->rate * crystal_scale(u));
}

/* How far the stream can run on what it has been offered. */
static int64_t capacity(const unit *u) {
  return u->offered + u->lost + (u->mode == MODE_RX ? BUFFER_SAMPLES : 0);
}

static int64_t sampled(unit *u) {
  return u->mode == MODE_OFF ? u->sampled_at_stop : (int64_t)fmin(elapsed(u), capacity(u)) - u->lost;
}

/* Any start raises the trigger output, which starts the armed units on the wire. */
static double begin_streaming(unit *u) {
  double start = sim_now() + start_jitter * drand48();
  for (unit *other = units; other < units + MAX_UNITS; other++) {
    if (other->trigger_from == u - units + 1 && other->antenna->armed) {
      latest_run(other->antenna)->start = start;
      other->antenna->armed = false;
    }
  }
  return start;
}

static void begin_run(unit *u) {
  struct antenna *antenna = u->antenna;
  struct run *last = latest_run(antenna), *run = &antenna->runs[antenna->run_count % MAX_RUNS];
  run->start = run->stop = INFINITY;
  run->written = 0;
  run->ring_base = last->ring_base + last->written;
  run->rate = u->rate * crystal_scale(u);
  run->frequency = u->frequency * crystal_scale(u);
  run->amplitude = pow(10, (u->tx_gain + 11 * u->amp) / 20.0);
  antenna->run_count++;
  u->transmissions++;
}

static void set_mode(unit *u, enum mode mode) {
  u->sampled_at_stop = sampled(u);
  if (u->mode == MODE_TX) latest_run(u->antenna)->stop = sim_now();
  u->faults_of_use += u->mode != MODE_OFF && mode != MODE_OFF;
  u->antenna->armed = false;
  u->mode = mode;
  if (mode == MODE_OFF) {
    u->amp = u->antenna_power = 0;
    return;
  }
  u->offered = u->lost = u->longest = u->shortfalls = 0;
  if (mode == MODE_TX) {
    begin_run(u);
  } else {
    /* A receiver left in sync mode waits for an edge; none is modelled for it. */
    u->rx_start = u->sync_mode ? INFINITY : begin_streaming(u);
  }
}

/* Appends to the run on the air; without data, zeros. */
static void radiate(unit *u, const uint8_t *data, int64_t count) {
  struct run *run = latest_run(u->antenna);
  for (int64_t done = 0, part; done < count; done += part) {
    int64_t at = (run->ring_base + run->written + done) % RING_SAMPLES;
    part = count - done < RING_SAMPLES - at ? count - done : RING_SAMPLES - at;
    if (data) memcpy(u->antenna->ring + 2 * at, data + 2 * done, 2 * part);
    else memset(u->antenna->ring + 2 * at, 0, 2 * part);
  }
  run->written += count;
}

/* Gives a transfer its place in the stream, after any shortfall, and returns where it ends. */
int64_t firmware_accept(unit *u, const struct libusb_transfer *transfer) {
  int64_t count = transfer->length / 2, shortfall = u->mode == MODE_OFF ? 0 : elapsed(u) - capacity(u);
  if (shortfall > 0) {
    u->lost += shortfall;
    u->longest = shortfall > u->longest ? shortfall : u->longest;
    u->shortfalls++;
    if (u->mode == MODE_TX) radiate(u, NULL, shortfall);
  }
  if (u->mode == MODE_TX) {
    radiate(u, transfer->buffer, count);
    if (u->offered < BUFFER_SAMPLES && u->offered + count >= BUFFER_SAMPLES) {
      if (u->sync_mode) u->antenna->armed = true;
      else latest_run(u->antenna)->start = begin_streaming(u);
    }
  }
  u->offered += count;
  return u->offered + u->lost;
}

/* When a transfer completes. One that is sent does so as its end enters the firmware's buffer. */
double firmware_due(unit *u, const struct queued *entry) {
  bool is_flush = u->mode == MODE_TX && entry->transfer->length == 2 * BUFFER_SAMPLES;
  int64_t position = entry->end - (u->mode == MODE_TX ? BUFFER_SAMPLES : 0);
  if (u->mode == MODE_OFF || u->fault == STALLED || (is_flush && u->fault == NO_FLUSH)) return INFINITY;
  return position <= 0 ? 0 : stream_start(u) + position / (u->rate * crystal_scale(u));
}

static int reply(uint8_t *data, int length, const void *answer, int size) {
  size = size < length ? size : length;
  memcpy(data, answer, size);
  return size;
}

static int m0_state(unit *u, uint8_t *data, int length) {
  bool running = u->mode != MODE_OFF && sim_now() >= stream_start(u);
  uint32_t active = u->mode == MODE_RX ? (running ? 2 : 1) : u->mode == MODE_TX ? (running ? 4 : 3) : 0;
  uint32_t shortfalls = u->shortfalls + (running && elapsed(u) > capacity(u));
  uint32_t state[10] = {active, active, 2 * sampled(u), 2 * u->offered, shortfalls, 2 * u->longest,
                        u->mode == MODE_TX ? u->underrun_limit : 0};
  return reply(data, length, state, sizeof state);
}

int firmware_control(unit *u, int request, int value, int index, uint8_t *data, int length) {
  uint32_t words[2] = {0, 0}, serial[6] = {0xa000cb3c, 0x5157, 0x51570000, 0, 0, u - units + 1};
  if (request == SET_RATE || request == SET_FREQUENCY) memcpy(words, data, sizeof words);
  if (request >= M0_STATE && u->api < 0x106) return LIBUSB_ERROR_PIPE;
  switch (request) {
    case SET_MODE: set_mode(u, value); return 0;
    case SET_RATE: u->rate = (double)words[0] / words[1]; return length;
    case SET_FREQUENCY: u->frequency = words[0] * 1e6 + words[1]; return length;
    case SET_FILTER: u->filter = value | index << 16; return 0;
    case SET_AMP: u->amp = value; return 0;
    case SET_ANTENNA_POWER: u->antenna_power = value; return 0;
    case SET_SYNC_MODE: u->sync_mode = value; return 0;
    case SET_CLOCK_OUT: u->antenna->clock_out = value; return 0;
    case SET_UNDERRUN_LIMIT: u->underrun_limit = value | index << 16; return 0;
    case SET_OVERRUN_LIMIT: case RESET: return 0;
    case SET_LNA: u->lna = index; return reply(data, length, "\1", 1);
    case SET_VGA: u->vga = index; return reply(data, length, "\1", 1);
    case SET_TX_GAIN: u->tx_gain = index; return reply(data, length, "\1", 1);
    case BOARD_ID: return reply(data, length, "\2", 1);
    case REVISION: return reply(data, length, "\0", 1);
    case PLATFORM: return reply(data, length, "\0\0\0\2", 4);
    case ADD_ONS: return reply(data, length, "\xff\xff\xff\xff\xff\xff\xff\xff", 8);
    case CLOCK_IN: return reply(data, length, has_clock(u) ? "\1" : "\0", 1);
    case VERSION: return reply(data, length, u->api < 0x106 ? "2021.03.1" : "2022.09.1", 9);
    case SERIAL: return reply(data, length, serial, sizeof serial);
    case M0_STATE: return m0_state(u, data, length);
    default: return LIBUSB_ERROR_PIPE;
  }
}
