/*
 * When a unit's samples flow, and what its counters say. Nothing here runs by itself; a stream's
 * state follows from its times and the transfers that it has been offered.
 */
#include <math.h>
#include <stdlib.h>

#include "simulated_hackrf.h"

enum core_mode { IDLE, WAITING, RECEIVING, SEND_STARTING, SENDING };
enum { FLUSH_SAMPLES = 16384, SEND_TIMEOUT = 2, NEVER = -1 };

/* The newest firmware buffers twice what libhackrf 2022.09.1 flushes. */
static int64_t buffer_samples(const unit *u) { return firmware_api(u) >= 0x112 ? 32768 : 16384; }

static double start_of(const unit *u, const struct stream *s) {
  return s->mode != MODE_TX ? s->rx_start : s == &u->board->stream ? air_start_time(u - units) : s->tx_start_when_replaced;
}

/* Sample periods from the stream's beginning until a time, whether or not samples flowed in them. */
static int64_t elapsed(const unit *u, const struct stream *s, double time) {
  return (int64_t)fmax(0, (fmin(time, s->left) - start_of(u, s)) * true_rate(u));
}

/* How far the stream can run on what it has been offered. */
static int64_t capacity(const unit *u, const struct stream *s) {
  return s->offered + s->lost + (s->mode == MODE_RX ? buffer_samples(u) : 0);
}

static int64_t sampled(const unit *u, const struct stream *s, double time) {
  return (int64_t)fmin(elapsed(u, s, time), capacity(u, s)) - s->lost;
}

/* The limit idles the sample core alone: the transmitter stays keyed. */
static bool has_timed_out(const unit *u, const struct stream *s, double time) {
  return s->shortfall_limit && elapsed(u, s, time) - capacity(u, s) >= s->shortfall_limit;
}

/* Any start raises the trigger output, which starts the units on the wire that are armed by then. */
static double begin_flowing(unit *u) {
  double start = fmax(air_now(), u->board->stream.entered) + jitter_seconds * drand48();
  for (unit *other = units; other < units + MAX_UNITS; other++) {
    if (other->trigger_from == u - units + 1 && other->board->armed && other->board->stream.entered <= start) {
      air_start(other - units, start);
      other->board->armed = false;
    }
  }
  return start;
}

void stream_end(unit *u) {
  struct stream *s = &u->board->stream;
  u->board->armed = false;
  s->left = fmax(air_now(), s->entered) + startup_seconds;
  if (s->mode == MODE_TX) {
    /* The request flushes the endpoint at once, so no more of a burst can be counted on. */
    int64_t sent = sampled(u, s, air_now());
    if (sent > 0 && sent < s->last_signal) u->board->samples_cut_off += s->last_signal - sent;
    air_unkey(u - units, s->left);
  }
}

void stream_begin(unit *u, enum mode mode) {
  struct board *b = u->board;
  b->previous = b->stream;
  b->previous.tx_start_when_replaced = air_start_time(u - units);
  b->stream = (struct stream){
      .mode = mode, .entered = fmax(air_now(), b->previous.left) + startup_seconds, .left = INFINITY,
      .shortfall_limit = mode == MODE_TX ? b->underrun_limit / 2 : 0};
  if (mode == MODE_TX) {
    struct transmitter transmitter = analogue_transmitter(u);
    air_key(u - units, &transmitter, b->stream.entered);
    b->transmissions++;
  } else {
    /* A receiver left in sync mode waits for an edge; none is modelled for it. */
    b->stream.rx_start = b->sync_mode ? INFINITY : begin_flowing(u);
  }
}

static void accept_to_send(unit *u, const int8_t *samples, int64_t count) {
  struct stream *s = &u->board->stream;
  int64_t used = 2 * count;
  while (used > 0 && !samples[used - 1]) used--;
  if (used > 0) s->last_signal = s->offered + (used + 1) / 2;
  air_append(u - units, samples, count);
  if (s->offered < buffer_samples(u) && s->offered + count >= buffer_samples(u)) {
    if (u->board->sync_mode) u->board->armed = true;
    else air_start(u - units, begin_flowing(u));
  }
}

/* Gives a transfer its place in the stream, after any shortfall, and returns where it ends. */
int64_t stream_accept(unit *u, const struct libusb_transfer *transfer) {
  struct stream *s = &u->board->stream;
  double now = air_now();
  if (u->board->mode == MODE_OFF || has_timed_out(u, s, now)) return NEVER;
  int64_t count = transfer->length / 2, shortfall = elapsed(u, s, now) - capacity(u, s);
  if (shortfall > 0) {
    s->lost += shortfall;
    s->longest = shortfall > s->longest ? shortfall : s->longest;
    s->shortfalls++;
    if (s->mode == MODE_TX) air_append(u - units, NULL, shortfall);
  }
  if (s->mode == MODE_TX) accept_to_send(u, (const int8_t *)transfer->buffer, count);
  s->offered += count;
  return s->offered + s->lost;
}

/* When a transfer completes. One that is sent does so as its end enters the firmware's buffer. */
double stream_due(unit *u, const struct queued *entry) {
  const struct stream *s = &u->board->stream;
  bool is_flush = s->mode == MODE_TX && entry->transfer->length == 2 * FLUSH_SAMPLES;
  int64_t position = entry->end - (s->mode == MODE_TX ? buffer_samples(u) : 0);
  if (u->board->mode == MODE_OFF || entry->end == NEVER || u->fault == STALLED || (is_flush && u->fault == NO_FLUSH)) {
    return INFINITY;
  }
  return position <= 0 ? s->entered : start_of(u, s) + position / true_rate(u);
}

/*
 * Until a mode is entered, the counters are still the previous stream's, and so is the active mode
 * until that stream has been left. A receiver is active a little before its samples flow.
 */
void stream_report(unit *u, uint32_t state[10]) {
  double now = air_now();
  const struct stream *s = now < u->board->stream.entered ? &u->board->previous : &u->board->stream;
  bool on = now >= s->entered && now < s->left, timed_out = has_timed_out(u, s, now);
  enum core_mode asked = !on ? IDLE : s->mode == MODE_RX ? RECEIVING : SEND_STARTING;
  state[0] = asked;
  state[1] = timed_out ? IDLE : asked == SEND_STARTING && now >= start_of(u, s) ? SENDING : asked;
  state[2] = 2 * (sampled(u, s, now) + (int64_t)(u->miscount_seconds * true_rate(u)));
  state[3] = 2 * s->offered;
  state[4] = s->shortfalls + (elapsed(u, s, now) > capacity(u, s));
  state[5] = 2 * s->longest;
  state[6] = 2 * s->shortfall_limit;
  state[7] = state[8] = 0;
  state[9] = timed_out ? SEND_TIMEOUT : 0;
}
