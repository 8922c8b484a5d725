package io.coopsdr.radio.internal.soapy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Where a radio takes its frequency and its time from. */
final class References {
  private static final String LOCK_SENSOR = "ref_locked";
  private static final int LOCK_POLLS = 30;
  private static final long LOCK_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private References() {}

  static List<String> clockSources(Device device) throws IOException {
    return device.names("list its clocks", LibSoapy::listClockSources);
  }

  static List<String> timeSources(Device device) throws IOException {
    return device.names("list its time sources", LibSoapy::listTimeSources);
  }

  static void select(Device device, SoapySettings.Clocks clocks) throws IOException {
    if (clocks.clockSource().isPresent()) {
      String name =
          FrontEnd.choose(device, clocks.clockSource().get(), clockSources(device), "clock_source");
      device.tell("select its clock", (c, d) -> c.setClockSource(d, name));
      verify(device, name, device.text("name its clock", LibSoapy::getClockSource));
      if (!name.equals("internal")) {
        awaitLock(device, name);
      }
    }
    if (clocks.timeSource().isPresent()) {
      String name =
          FrontEnd.choose(device, clocks.timeSource().get(), timeSources(device), "time_source");
      device.tell("select its time source", (c, d) -> c.setTimeSource(d, name));
      verify(device, name, device.text("name its time source", LibSoapy::getTimeSource));
    }
  }

  private static void verify(Device device, String wanted, String chosen) throws IOException {
    if (!chosen.equals(wanted)) {
      throw device.failure("stays on the source " + chosen + " when asked for " + wanted);
    }
  }

  private static void awaitLock(Device device, String name) throws IOException {
    if (!device.names("list its sensors", LibSoapy::listSensors).contains(LOCK_SENSOR)) {
      return;
    }
    for (int poll = 0; poll < LOCK_POLLS; poll++) {
      if (device.text("read a sensor", (c, d) -> c.readSensor(d, LOCK_SENSOR)).equals("true")) {
        return;
      }
      LockSupport.parkNanos(LOCK_POLL_NANOS);
    }
    throw device.failure(
        "does not lock to its "
            + name
            + " clock; check the reference, or unset soapy.clock_source");
  }
}
