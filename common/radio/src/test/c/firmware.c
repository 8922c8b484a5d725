/* A unit's firmware: its releases, its control requests, and how it tunes. */
#include <string.h>

#include "simulated_hackrf.h"

enum request {
  SET_MODE = 1, SET_RATE = 6, SET_FILTER = 7, BOARD_ID = 14, VERSION = 15, SET_FREQUENCY = 16,
  SET_AMP = 17, SERIAL = 18, SET_LNA = 19, SET_VGA = 20, SET_TX_GAIN = 21, SET_ANTENNA_POWER = 23,
  ADD_ONS = 27, SET_SYNC_MODE = 29, RESET = 30, SET_CLOCK_OUT = 32, M0_STATE = 41,
  SET_UNDERRUN_LIMIT = 42, SET_OVERRUN_LIMIT = 43, CLOCK_IN = 44, REVISION = 45, PLATFORM = 46,
};

static const char *version(const unit *u) {
  return *u->version                 ? u->version
         : u->api && u->api < 0x106  ? "2021.03.1"
         : u->api >= 0x112           ? "git-8dbb347"
         : u->board_id == HACKRF_PRO ? "2026.01.3"
                                     : "2022.09.1";
}

int firmware_api(const unit *u) {
  static const struct {
    const char *from;
    int api;
  } RELEASES[] = {{"git", 0x112}, {"2026.01.3", 0x110}, {"2026", 0x109}, {"2024", 0x108}, {"2023", 0x107}, {"2022", 0x106}};
  for (size_t n = 0; !u->api && n < sizeof RELEASES / sizeof *RELEASES; n++) {
    if (strcmp(version(u), RELEASES[n].from) >= 0) return RELEASES[n].api;
  }
  return u->api ? u->api : 0x104;
}

static bool skips_unchanged_frequency(const unit *u) {
  return !strcmp(version(u), "2026.01.2") || !strcmp(version(u), "2026.01.3");
}

/* A Pro receives a quarter of its converter's rate off, and that runs at up to 40 MS/s. */
static void tune(unit *u, enum mode mode) {
  struct board *b = u->board;
  if (skips_unchanged_frequency(u) && b->frequency == b->tuned_frequency) return;
  double converter_rate = 2 * b->rate;
  for (int n = 1; n < 5 && 2 * converter_rate <= 40e6; n++) converter_rate *= 2;
  b->tuned_frequency = b->frequency;
  b->receive_offset = u->board_id == HACKRF_PRO && mode == MODE_RX ? converter_rate / 4 : 0;
  b->unlocked = false;
}

/* A radio that is off only notes the frequency. One whose stop is still under way is not off. */
static void set_frequency(unit *u, double hertz) {
  u->board->frequency = hertz;
  if (u->board->mode != MODE_OFF || u->board->shutting_down) tune(u, u->board->stream.mode);
}

/* Before 2026 a stop switches these two off, also if they were set after it was acknowledged. */
static void finish_shutdown(unit *u) {
  if (u->board->shutting_down && firmware_api(u) < 0x109) u->board->amp = u->board->antenna_power = 0;
  u->board->shutting_down = false;
}

void firmware_catch_up(unit *u) {
  if (air_now() >= u->board->stream.left) finish_shutdown(u);
}

static void set_mode(unit *u, enum mode mode) {
  struct board *b = u->board;
  if (b->mode != MODE_OFF) {
    b->faults_of_use += mode != MODE_OFF;
    b->shutting_down = true;
    stream_end(u);
  }
  b->mode = mode;
  if (mode != MODE_OFF) {
    finish_shutdown(u);
    tune(u, mode);
    /* The clock is chosen after the tuning, and those releases' synthesisers do not follow it. */
    b->unlocked |= skips_unchanged_frequency(u) && b->on_clock_input != has_clock(u);
    b->on_clock_input = has_clock(u);
    stream_begin(u, mode);
  }
}

static int reply(uint8_t *data, int length, const void *answer, int size) {
  size = size < length ? size : length;
  memcpy(data, answer, size);
  return size;
}

int firmware_control(unit *u, int request, int value, int index, uint8_t *data, int length) {
  struct board *b = u->board;
  uint8_t board_id = u->board_id;
  uint32_t state[10], words[2] = {0, 0}, serial[6] = {0xa000cb3c, 0x5157, 0x51570000, 0, 0, u - units + 1};
  if (request == SET_RATE || request == SET_FREQUENCY) memcpy(words, data, sizeof words);
  if (request >= M0_STATE && firmware_api(u) < 0x106) return LIBUSB_ERROR_PIPE;
  firmware_catch_up(u);
  switch (request) {
    case SET_MODE: set_mode(u, value); return 0;
    case SET_RATE: b->rate = (double)words[0] / words[1]; return length;
    case SET_FREQUENCY: set_frequency(u, words[0] * 1e6 + words[1]); return length;
    case SET_FILTER: b->filter = value | index << 16; return 0;
    case SET_AMP: b->amp = value; return 0;
    case SET_ANTENNA_POWER: b->antenna_power = value; return 0;
    case SET_SYNC_MODE: b->sync_mode = value; return 0;
    case SET_CLOCK_OUT: b->clock_out = value; return 0;
    case SET_UNDERRUN_LIMIT: b->underrun_limit = value | index << 16; return 0;
    case SET_OVERRUN_LIMIT: case RESET: return 0;
    case SET_LNA: b->lna = index; return reply(data, length, "\1", 1);
    case SET_VGA: b->vga = index; return reply(data, length, "\1", 1);
    case SET_TX_GAIN: b->tx_gain = index; return reply(data, length, "\1", 1);
    case BOARD_ID: return reply(data, length, &board_id, 1);
    case REVISION: return reply(data, length, "\0", 1);
    case PLATFORM: return reply(data, length, u->board_id == HACKRF_PRO ? "\0\0\0\x10" : "\0\0\0\x0a", 4);
    case ADD_ONS: return reply(data, length, "\xff\xff\xff\xff\xff\xff\xff\xff", 8);
    case CLOCK_IN: return reply(data, length, has_clock(u) ? "\1" : "\0", 1);
    case VERSION: return reply(data, length, version(u), strlen(version(u)));
    case SERIAL: return reply(data, length, serial, sizeof serial);
    case M0_STATE: stream_report(u, state); return reply(data, length, state, sizeof state);
    default: return LIBUSB_ERROR_PIPE;
  }
}
