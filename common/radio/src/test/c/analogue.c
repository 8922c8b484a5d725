/*
 * A unit's crystal and levels. The output is the middle of the documented 5 to 15 dBm, and the noise
 * figure an owner's measurement at 435 MHz: 22 dB, and 11 dB with the amplifier. The input that
 * fills the converter, and the noise that a low LNA gain adds, are estimates.
 */
#include <math.h>

#include "simulated_hackrf.h"

static const double AMP_DB = 11, MAX_TX_GAIN_DB = 47, MAX_OUTPUT_DBM = 10;
static const double FULL_SCALE_DBM_AT_NO_GAIN = 5;

/* Noise figures of the amplifier, of the mixer and LNA, and of what follows the LNA. */
static const double AMP_NOISE_DB = 3, MIXER_NOISE_DB = 22, BASEBAND_NOISE_DB = 38;

bool has_clock(const unit *u) { return u->clock_from && units[u->clock_from - 1].board->clock_out; }

static double crystal_scale(const unit *u) {
  return has_clock(u) ? crystal_scale(&units[u->clock_from - 1]) : 1 + u->ppm * 1e-6;
}

double true_rate(const unit *u) { return (u->board->rate ? u->board->rate : 10e6) * crystal_scale(u); }

/* A synthesiser that has lost its lock is nowhere near any other radio. */
static double true_frequency(const unit *u, double offset) {
  return u->board->unlocked ? NAN : (u->board->tuned_frequency + offset) * crystal_scale(u);
}

/* Only the receiving path takes a Pro's offset out again. */
struct transmitter analogue_transmitter(const unit *u) {
  const struct board *b = u->board;
  return (struct transmitter){
      .rate = true_rate(u), .frequency = true_frequency(u, b->receive_offset), .leak_counts = 1,
      .full_scale_dbm = MAX_OUTPUT_DBM - (MAX_TX_GAIN_DB - b->tx_gain) - AMP_DB * !b->amp};
}

static double ratio(double decibels) { return pow(10, decibels / 10); }

struct receiver analogue_receiver(const unit *u) {
  const struct board *b = u->board;
  double noise = ratio(MIXER_NOISE_DB) + ratio(BASEBAND_NOISE_DB - b->lna); /* Friis */
  if (b->amp) noise = ratio(AMP_NOISE_DB) + noise / ratio(AMP_DB);
  struct receiver receiver = {
      .rate = true_rate(u), .frequency = true_frequency(u, 0), .noise_figure_db = 10 * log10(noise),
      .full_scale_dbm = FULL_SCALE_DBM_AT_NO_GAIN - b->lna - b->vga - AMP_DB * b->amp,
      .converter_noise_counts = 0.5, .dc_counts = 3};
  for (int from = 0; from < MAX_UNITS; from++) {
    receiver.loss_db[from] = units + from == u || from >= unit_count ? INFINITY : units[from].loss_to[u - units];
  }
  return receiver;
}
