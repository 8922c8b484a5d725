/* The 27 libusb calls that libhackrf makes. Completions come from the event call alone, in order. */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "simulated_hackrf.h"

/* The signatures are libusb's, and most of what they pass means nothing here. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

enum { VENDOR = 0x1d50, PRODUCT = 0x6089, SERIAL_STRING = 3 };

/* A trigger from another process signals nothing here, so waits are this short at most. */
static const double POLL_SECONDS = 0.002;

/* As in libusb, one thread at a time runs callbacks, for every unit of the process. */
static bool in_callback;

int libusb_init(libusb_context **context) {
  *context = (libusb_context *)units;
  return 0;
}

void libusb_exit(libusb_context *context) {}

const char *libusb_strerror(int code) {
  return code == LIBUSB_ERROR_NO_DEVICE ? "No such device (it may have been disconnected)"
         : code == LIBUSB_ERROR_ACCESS  ? "Access denied (insufficient permissions)"
         : code == LIBUSB_ERROR_BUSY    ? "Resource busy"
                                        : "Other error";
}

ssize_t libusb_get_device_list(libusb_context *context, libusb_device ***list) {
  ssize_t count = 0;
  *list = calloc(MAX_UNITS + 1, sizeof **list);
  for (int n = 0; n < unit_count; n++) {
    if (units[n].fault != UNPLUGGED) (*list)[count++] = &units[n];
  }
  return count;
}

void libusb_free_device_list(libusb_device **list, int unref) { free(list); }

libusb_device *libusb_get_device(libusb_device_handle *handle) { return handle->unit; }

int libusb_get_device_descriptor(libusb_device *u, struct libusb_device_descriptor *descriptor) {
  *descriptor = (struct libusb_device_descriptor){.idVendor = VENDOR, .idProduct = PRODUCT,
      .bcdDevice = firmware_api(u), .iSerialNumber = SERIAL_STRING, .bNumConfigurations = 1};
  return 0;
}

int libusb_get_string_descriptor_ascii(libusb_device_handle *handle, uint8_t index, unsigned char *text, int size) {
  return snprintf((char *)text, size, "5157%028d", (int)(handle->unit - units) + 1);
}

int libusb_open(libusb_device *u, libusb_device_handle **handle) {
  if (u->fault == DENIED) return LIBUSB_ERROR_ACCESS;
  if (u->fault == UNPLUGGED) return LIBUSB_ERROR_NO_DEVICE;
  *handle = calloc(1, sizeof **handle);
  (*handle)->unit = u;
  return 0;
}

libusb_device_handle *libusb_open_device_with_vid_pid(libusb_context *context, uint16_t vendor, uint16_t product) {
  libusb_device_handle *handle;
  return unit_count > 0 && product == PRODUCT && libusb_open(units, &handle) == 0 ? handle : NULL;
}

int libusb_claim_interface(libusb_device_handle *handle, int number) {
  int owner = handle->unit->board->owner;
  if (owner && kill(owner, 0) == 0) return LIBUSB_ERROR_BUSY;
  handle->unit->board->owner = getpid();
  handle->claimed = true;
  return 0;
}

int libusb_release_interface(libusb_device_handle *handle, int number) {
  if (handle->claimed) handle->unit->board->owner = 0;
  handle->claimed = false;
  return 0;
}

void libusb_close(libusb_device_handle *handle) {
  libusb_release_interface(handle, 0);
  free(handle);
}

int libusb_get_configuration(libusb_device_handle *handle, int *configuration) {
  *configuration = 1;
  return 0;
}

int libusb_get_active_config_descriptor(libusb_device *u, struct libusb_config_descriptor **descriptor) {
  static struct libusb_config_descriptor only = {.bNumInterfaces = 1, .bConfigurationValue = 1};
  *descriptor = &only;
  return 0;
}

void libusb_free_config_descriptor(struct libusb_config_descriptor *descriptor) {}
int libusb_set_configuration(libusb_device_handle *handle, int configuration) { return 0; }
int libusb_kernel_driver_active(libusb_device_handle *handle, int number) { return 0; }
int libusb_detach_kernel_driver(libusb_device_handle *handle, int number) { return 0; }

/* A request spends half of its time on the way there, and half on the way back. */
static void cross_the_bus(void) {
  double seconds = control_seconds * air_slowdown / 2;
  struct timespec span = {(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)};
  while (seconds > 0 && nanosleep(&span, &span)) {}
}

int libusb_control_transfer(libusb_device_handle *handle, uint8_t type, uint8_t request, uint16_t value,
                            uint16_t index, unsigned char *data, uint16_t length, unsigned timeout) {
  unit *u = handle->unit;
  cross_the_bus();
  pthread_mutex_lock(&lock);
  while (u->fault == WEDGED) pthread_cond_wait(&changed, &lock);
  int result = u->fault == UNPLUGGED ? LIBUSB_ERROR_NO_DEVICE : firmware_control(u, request, value, index, data, length);
  pthread_mutex_unlock(&lock);
  cross_the_bus();
  return result;
}

/* Only the CPLD programmer uses this. */
int libusb_bulk_transfer(libusb_device_handle *handle, unsigned char endpoint, unsigned char *data,
                         int length, int *transferred, unsigned timeout) {
  return LIBUSB_ERROR_NOT_SUPPORTED;
}

struct libusb_transfer *libusb_alloc_transfer(int packets) { return calloc(1, sizeof(struct libusb_transfer)); }

static struct queued *find(const struct libusb_transfer *transfer, unit **owner) {
  for (unit *u = units; u < units + MAX_UNITS; u++) {
    for (int n = 0; n < u->queued; n++) {
      if (u->queue[n].transfer == transfer) {
        *owner = u;
        return &u->queue[n];
      }
    }
  }
  return NULL;
}

static void dequeue(unit *u, struct queued *entry) {
  memmove(entry, entry + 1, (u->queue + --u->queued - entry) * sizeof *entry);
}

void libusb_free_transfer(struct libusb_transfer *transfer) {
  unit *u;
  pthread_mutex_lock(&lock);
  struct queued *entry = find(transfer, &u);
  if (entry) dequeue(u, entry);
  pthread_mutex_unlock(&lock);
  if (transfer && (transfer->flags & LIBUSB_TRANSFER_FREE_BUFFER)) free(transfer->buffer);
  free(transfer);
}

int libusb_submit_transfer(struct libusb_transfer *transfer) {
  unit *u = transfer->dev_handle->unit;
  pthread_mutex_lock(&lock);
  int result = u->fault == UNPLUGGED ? LIBUSB_ERROR_NO_DEVICE : find(transfer, &u) ? LIBUSB_ERROR_BUSY : 0;
  if (result == 0) {
    u->queue[u->queued++] = (struct queued){transfer, stream_accept(u, transfer), false};
    pthread_cond_broadcast(&changed);
  }
  pthread_mutex_unlock(&lock);
  return result;
}

int libusb_cancel_transfer(struct libusb_transfer *transfer) {
  unit *u;
  pthread_mutex_lock(&lock);
  struct queued *entry = find(transfer, &u);
  if (entry) entry->cancelled = true;
  pthread_cond_broadcast(&changed);
  pthread_mutex_unlock(&lock);
  return entry ? 0 : LIBUSB_ERROR_NOT_FOUND;
}

static double head_due(unit *u) {
  if (u->queued == 0) return INFINITY;
  return u->queue[0].cancelled || u->fault == UNPLUGGED ? 0 : stream_due(u, u->queue);
}

/* Releases the lock while it fills the transfer and calls back. */
static void complete_head(unit *u) {
  struct queued entry = u->queue[0];
  struct libusb_transfer *transfer = entry.transfer;
  bool unplugged = u->fault == UNPLUGGED;
  struct receiver receiver = analogue_receiver(u);
  double stream_start = u->board->stream.rx_start;
  dequeue(u, u->queue);
  in_callback = true;
  pthread_mutex_unlock(&lock);
  transfer->status = entry.cancelled ? LIBUSB_TRANSFER_CANCELLED
                     : unplugged     ? LIBUSB_TRANSFER_NO_DEVICE
                                     : LIBUSB_TRANSFER_COMPLETED;
  transfer->actual_length = transfer->status == LIBUSB_TRANSFER_COMPLETED ? transfer->length : 0;
  if (transfer->endpoint & LIBUSB_ENDPOINT_IN) {
    int count = transfer->actual_length / 2;
    air_receive(&receiver, stream_start + (entry.end - count) / receiver.rate, (int8_t *)transfer->buffer, count);
  }
  transfer->callback(transfer);
  pthread_mutex_lock(&lock);
  in_callback = false;
  pthread_cond_broadcast(&changed);
}

static void wait_for(double seconds) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_nsec += (long)(seconds * 1e9);
  until.tv_sec += until.tv_nsec / 1000000000;
  until.tv_nsec %= 1000000000;
  pthread_cond_timedwait(&changed, &lock, &until);
}

/* Returns after one completion or one short wait; the library calls it in a loop. */
int libusb_handle_events_timeout(libusb_context *context, struct timeval *timeout) {
  pthread_mutex_lock(&lock);
  unit *next = units;
  bool armed = false;
  for (unit *u = units; u < units + MAX_UNITS; u++) {
    if (head_due(u) < head_due(next)) next = u;
    armed |= u->queued > 0 && u->board->mode == MODE_TX && isinf(head_due(u));
  }
  double wait = in_callback ? INFINITY : (head_due(next) - air_now()) * air_slowdown;
  if (wait <= 0) complete_head(next);
  else wait_for(fmin(wait, armed ? POLL_SECONDS : 0.1));
  pthread_mutex_unlock(&lock);
  return 0;
}

void libusb_interrupt_event_handler(libusb_context *context) {
  pthread_mutex_lock(&lock);
  pthread_cond_broadcast(&changed);
  pthread_mutex_unlock(&lock);
}
