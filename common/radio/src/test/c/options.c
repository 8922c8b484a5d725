/* The units, their options, and the two calls that tests make besides libhackrf's. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "simulated_hackrf.h"

unit units[MAX_UNITS];
int unit_count;
double startup_seconds, control_seconds, jitter_seconds;
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;

static const char *const FAULTS[] = {"none", "unplugged", "denied", "wedged", "no_flush", "stalled"};

static void fail(const char *what, const char *detail) {
  fprintf(stderr, "simulated HackRF: %s: %s\n", what, detail);
  exit(70);
}

static void set_loss(double decibels) {
  for (unit *u = units; u < units + MAX_UNITS; u++) {
    for (int to = 0; to < MAX_UNITS; to++) u->loss_to[to] = decibels;
  }
}

static void restore_defaults(void) {
  unit_count = 1;
  air_slowdown = 1;
  startup_seconds = 0.0007;
  control_seconds = 0.00025;
  jitter_seconds = 0.0005;
  for (unit *u = units; u < units + MAX_UNITS; u++) *u = (unit){.board = u->board, .board_id = HACKRF_ONE};
  set_loss(50);
}

static void cycle_power(void) {
  for (int n = 0; n < MAX_UNITS; n++) {
    air_unkey(n, 0);
    memset(units[n].board, 0, sizeof(struct board));
  }
}

static bool set_unit_option(unit *u, const char *name, const char *rest) {
  int to;
  double loss;
  if (!strcmp(name, "ppm")) return sscanf(rest, "=%lf", &u->ppm) == 1;
  if (!strcmp(name, "clock")) return sscanf(rest, "=%d", &u->clock_from) == 1;
  if (!strcmp(name, "trigger")) return sscanf(rest, "=%d", &u->trigger_from) == 1;
  if (!strcmp(name, "board")) return sscanf(rest, "=%d", &u->board_id) == 1;
  if (!strcmp(name, "firmware")) return sscanf(rest, "=%31s", u->version) == 1;
  if (!strcmp(name, "miscount")) return sscanf(rest, "=%lf", &u->miscount_seconds) == 1;
  if (!strcmp(name, "api")) return sscanf(rest, "=%x", (unsigned *)&u->api) == 1;
  if (!strcmp(name, "loss") && sscanf(rest, ":%d=%lf", &to, &loss) == 2 && to >= 1 && to <= MAX_UNITS) {
    u->loss_to[to - 1] = loss;
    return true;
  }
  for (enum fault fault = NO_FAULT; !strcmp(name, "fault") && *rest && fault <= STALLED; fault++) {
    if (!strcmp(rest + 1, FAULTS[fault])) {
      u->fault = fault;
      return true;
    }
  }
  return false;
}

static bool set_option(const char *option) {
  char name[16];
  int n, used;
  double loss;
  if (!strcmp(option, "reset")) {
    restore_defaults();
    cycle_power();
    return true;
  }
  if (sscanf(option, "loss=%lf", &loss) == 1) {
    set_loss(loss);
    return true;
  }
  if (sscanf(option, "%15[a-z]:%d%n", name, &n, &used) == 2) {
    return n >= 1 && n <= MAX_UNITS && set_unit_option(&units[n - 1], name, option + used);
  }
  return (sscanf(option, "units=%d", &unit_count) == 1 && unit_count <= MAX_UNITS) ||
         sscanf(option, "slowdown=%lf", &air_slowdown) == 1 ||
         sscanf(option, "startup=%lf", &startup_seconds) == 1 ||
         sscanf(option, "control=%lf", &control_seconds) == 1 ||
         sscanf(option, "jitter=%lf", &jitter_seconds) == 1;
}

/* The option "reset" restores the defaults and cycles the power, and needs every unit closed. */
void hackrf_sim_set(const char *options) {
  char *copy = strdup(options), *rest = copy;
  pthread_mutex_lock(&lock);
  for (char *option; (option = strtok_r(rest, " \n", &rest));) {
    if (!set_option(option)) fail("bad option", option);
  }
  pthread_cond_broadcast(&changed);
  pthread_mutex_unlock(&lock);
  free(copy);
}

/* What the firmware of unit n has been told, or has counted. */
double hackrf_sim_get(int n, const char *name) {
  pthread_mutex_lock(&lock);
  firmware_catch_up(&units[n - 1]);
  const struct board *b = units[n - 1].board;
  const struct {
    const char *name;
    double value;
  } values[] = {
      {"mode", b->mode}, {"rate", b->rate}, {"frequency", b->frequency}, {"filter", b->filter},
      {"lna", b->lna}, {"vga", b->vga}, {"tx_gain", b->tx_gain}, {"amp", b->amp},
      {"antenna_power", b->antenna_power}, {"sync_mode", b->sync_mode},
      {"underrun_limit", b->underrun_limit}, {"clock_out", b->clock_out},
      {"armed", b->armed}, {"owner", b->owner},
      {"keyed", air_is_keyed(n - 1)}, {"sent_frequency", air_frequency(n - 1)},
      {"transmissions", b->transmissions}, {"samples_cut_off", b->samples_cut_off},
      {"faults_of_use", b->faults_of_use},
  };
  pthread_mutex_unlock(&lock);
  for (size_t k = 0; k < sizeof values / sizeof *values; k++) {
    if (!strcmp(values[k].name, name)) return values[k].value;
  }
  fail("no such value", name);
  return 0;
}

__attribute__((constructor)) static void plug_in(void) {
  const char *path = getenv("HACKRF_SIM_AIR"), *options = getenv("HACKRF_SIM");
  struct board *boards = air_join(path, AIR_HACKRF);
  _Static_assert(MAX_UNITS * sizeof *boards <= AIR_MAKE_BYTES, "the boards fit");
  if (!boards) fail("cannot share the air", path ? path : "no memory");
  for (int n = 0; n < MAX_UNITS; n++) units[n].board = &boards[n];
  srand48(getpid());
  restore_defaults();
  hackrf_sim_set(options ? options : "");
}
