/* The units, their options, and the two calls that tests make besides libhackrf's. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "simulated_hackrf.h"

unit units[MAX_UNITS];
int unit_count;
double slowdown, start_jitter;
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;

static const char *const FAULTS[] = {"none", "unplugged", "denied", "wedged", "no_flush", "stalled"};

double sim_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (now.tv_sec + now.tv_nsec * 1e-9) / slowdown;
}

static void fail(const char *what, const char *detail) {
  fprintf(stderr, "simulated HackRF: %s: %s\n", what, detail);
  exit(70);
}

static void reset(void) {
  unit_count = 1;
  slowdown = 1;
  start_jitter = 0.0005;
  for (unit *u = units; u < units + MAX_UNITS; u++) {
    *u = (unit){.antenna = u->antenna, .api = 0x106, .rate = 10e6};
    for (int to = 0; to < MAX_UNITS; to++) u->loss_to[to] = 38;
  }
}

static bool set_unit_option(unit *u, const char *name, const char *rest) {
  int to;
  double loss;
  if (!strcmp(name, "ppm")) return sscanf(rest, "=%lf", &u->ppm) == 1;
  if (!strcmp(name, "clock")) return sscanf(rest, "=%d", &u->clock_from) == 1;
  if (!strcmp(name, "trigger")) return sscanf(rest, "=%d", &u->trigger_from) == 1;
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
  if (!strcmp(option, "reset")) {
    reset();
    return true;
  }
  if (sscanf(option, "%15[a-z]:%d%n", name, &n, &used) == 2) {
    return n >= 1 && n <= MAX_UNITS && set_unit_option(&units[n - 1], name, option + used);
  }
  return (sscanf(option, "units=%d", &unit_count) == 1 && unit_count <= MAX_UNITS) ||
         sscanf(option, "slowdown=%lf", &slowdown) == 1 ||
         sscanf(option, "jitter=%lf", &start_jitter) == 1;
}

/* The option "reset" restores the defaults, and needs every unit closed. */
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
  const unit *u = &units[n - 1];
  const struct {
    const char *name;
    double value;
  } values[] = {
      {"mode", u->mode}, {"rate", u->rate}, {"frequency", u->frequency}, {"filter", u->filter},
      {"lna", u->lna}, {"vga", u->vga}, {"tx_gain", u->tx_gain}, {"amp", u->amp},
      {"antenna_power", u->antenna_power}, {"sync_mode", u->sync_mode},
      {"underrun_limit", u->underrun_limit}, {"clock_out", u->antenna->clock_out},
      {"armed", u->antenna->armed}, {"owner", u->antenna->owner},
      {"transmissions", u->transmissions},
      {"faults_of_use", u->faults_of_use},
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
  size_t size = MAX_UNITS * sizeof(struct antenna);
  int file = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
  if (path && (file < 0 || ftruncate(file, size))) fail("cannot use", path);
  struct antenna *air = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | (path ? 0 : MAP_ANONYMOUS), file, 0);
  if (air == MAP_FAILED) fail("cannot map", "the air");
  if (path) close(file);
  for (int n = 0; n < MAX_UNITS; n++) units[n].antenna = &air[n];
  srand48(getpid());
  reset();
  hackrf_sim_set(options ? options : "");
}
