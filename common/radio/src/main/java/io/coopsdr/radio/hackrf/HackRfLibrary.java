package io.coopsdr.radio.hackrf;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds libhackrf and the radios that are plugged in. The library stays loaded until the exit. */
public final class HackRfLibrary {
  /** What to do about a radio that is plugged in but does not give its serial number. */
  public static final String NO_PERMISSION =
      "a HackRF is plugged in, but this user may not open it; on Linux join the group plugdev"
          + " (sudo usermod -aG plugdev $USER) and log in again, on Windows install the WinUSB driver";

  /** What to do about an empty list of radios. */
  public static final String NONE_PLUGGED_IN =
      "no HackRF is plugged in; check the cable, which must carry data";

  /** Without its development package, Linux has only the name with the version. */
  private static final List<String> NAMES =
      List.of("libhackrf.so.0", "hackrf", "hackrf.0", "libhackrf");

  /** Where Homebrew and MacPorts install. JNA looks in none of these. */
  private static final List<String> PREFIXES =
      List.of("/opt/homebrew", "/home/linuxbrew/.linuxbrew", "/opt/local");

  private static @Nullable HackRfLibrary loaded;

  private final LibHackRf calls;

  /**
   * What a radio says of itself.
   *
   * @param firmwareProblem why the firmware will not do, and the cure; empty if it will
   * @param hasClockInput whether a 10 MHz clock is arriving at CLKIN
   * @param board its model, such as HackRF One
   * @param knownFaults what is wrong with a firmware that will do nevertheless
   */
  public record Description(
      String firmware,
      String firmwareProblem,
      boolean hasClockInput,
      String board,
      List<String> knownFaults) {
    /** A HackRF of no particular model. */
    public Description(String firmware, String firmwareProblem, boolean hasClockInput) {
      this(firmware, firmwareProblem, hasClockInput, "HackRF", List.of());
    }
  }

  /** Another program, or another node, has the radio open. */
  public static final class InUseException extends IOException {
    private static final long serialVersionUID = 1;

    InUseException(String message) {
      super(message);
    }
  }

  private HackRfLibrary(LibHackRf calls) {
    this.calls = calls;
  }

  /** The library, loaded and initialised on the first call. */
  public static synchronized HackRfLibrary load() throws IOException {
    if (loaded == null) {
      LibHackRf calls = link(candidates(System.getenv("HOMEBREW_PREFIX")));
      int code = calls.init();
      if (code != LibHackRf.SUCCESS) {
        throw new IOException(
            "libhackrf cannot reach the USB system ("
                + calls.errorName(code)
                + "); in a container or virtual machine, pass the USB bus through");
      }
      loaded = new HackRfLibrary(calls);
    }
    return loaded;
  }

  /**
   * The names to try: first those that the system and jna.library.path resolve, then whole paths.
   */
  static List<String> candidates(@Nullable String homebrewPrefix) {
    List<String> names = new ArrayList<>(NAMES);
    for (String prefix :
        Stream.concat(Stream.ofNullable(homebrewPrefix), PREFIXES.stream()).toList()) {
      names.add(prefix + "/lib/libhackrf.0.dylib");
      names.add(prefix + "/lib/libhackrf.so.0");
    }
    return names;
  }

  static LibHackRf link(List<String> names) throws IOException {
    FunctionMapper toC =
        (library, method) ->
            "hackrf_" + method.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
    Map<String, FunctionMapper> options = Map.of(Library.OPTION_FUNCTION_MAPPER, toC);
    UnsatisfiedLinkError failure = null;
    for (String name : names) {
      try {
        NativeLibrary library = NativeLibrary.getInstance(name, options);
        requireFlush(library);
        return Native.load(name, LibHackRf.class, options);
      } catch (UnsatisfiedLinkError e) {
        failure = e;
      }
    }
    throw new IOException(
        "libhackrf was not found; install it (apt install libhackrf0, or brew install hackrf), or"
            + " name its folder with JAVA_OPTS=-Djna.library.path=FOLDER",
        failure);
  }

  /** Older libraries ignore a short last buffer and cannot tell when a burst has gone out. */
  private static void requireFlush(NativeLibrary library) throws IOException {
    try {
      library.getFunction("hackrf_enable_tx_flush");
    } catch (UnsatisfiedLinkError e) {
      throw new IOException("libhackrf is too old to send bursts; install 2022.09.1 or later", e);
    }
  }

  LibHackRf calls() {
    return calls;
  }

  /** The library's release, such as 2022.09.1. */
  public String release() {
    return calls.libraryRelease();
  }

  /**
   * The serial number of each radio that is plugged in; an empty one where permission is lacking.
   */
  public synchronized List<String> serials() throws IOException {
    Pointer list = calls.deviceList();
    if (list == null) {
      throw new IOException("libhackrf could not list the USB devices");
    }
    try {
      // The list begins with three pointers, the first to the serials, and then their count.
      List<String> serials = new ArrayList<>();
      for (int n = 0; n < list.getInt(3L * Native.POINTER_SIZE); n++) {
        Pointer text = list.getPointer(0).getPointer((long) n * Native.POINTER_SIZE);
        serials.add(text == null ? "" : text.getString(0));
      }
      return serials;
    } finally {
      calls.deviceListFree(list);
    }
  }

  /** Opens a radio just long enough to ask it about itself. */
  public Description describe(String serial) throws IOException {
    try (Unit unit = new Unit(calls, select(serial))) {
      Firmware firmware = Firmware.of(unit);
      return new Description(
          firmware.version(),
          firmware.problem(),
          firmware.problem().isEmpty() && unit.hasClockInput(),
          firmware.board(),
          firmware.knownFaults());
    }
  }

  /**
   * Switches off a radio that no program has open, with its amplifier and antenna power. A program
   * that is killed leaves them on.
   *
   * @param serial the end of its serial number; may be empty if only one radio is plugged in
   * @throws InUseException if a program has it open
   */
  public void switchOff(String serial) throws IOException {
    try (Unit unit = Unit.openSwitchedOff(calls, select(serial))) {
      unit.call("switch its amplifier", (lib, dev) -> lib.setAmpEnable(dev, (byte) 0));
      unit.call("switch its antenna power", (lib, dev) -> lib.setAntennaEnable(dev, (byte) 0));
      // Left armed, it would hold up the next program. The oldest firmware has no trigger to clear.
      unit.ask("clear its trigger", (lib, dev) -> lib.setHwSyncMode(dev, (byte) 0));
    }
  }

  /**
   * The whole serial that ends in {@code wanted}, which may be empty if there is one radio. The
   * library would take the first of several matches, and so might transmit from the wrong radio.
   */
  String select(String wanted) throws IOException {
    List<String> all = serials();
    String suffix = wanted.toLowerCase(Locale.ROOT);
    List<String> matches = all.stream().filter(s -> !s.isEmpty() && s.endsWith(suffix)).toList();
    if (matches.size() == 1 && (all.size() == 1 || !wanted.isEmpty())) {
      return matches.get(0);
    } else if (all.isEmpty()) {
      throw new IOException(NONE_PLUGGED_IN);
    } else if (matches.isEmpty() && all.contains("")) {
      throw new IOException(NO_PERMISSION);
    }
    String problem =
        wanted.isEmpty()
            ? "several HackRFs are plugged in"
            : (matches.isEmpty() ? "no" : "more than one")
                + " HackRF has a serial that ends in "
                + wanted;
    throw new IOException(
        problem
            + "; set hackrf.serial to the end of one of: "
            + String.join(", ", all.stream().filter(s -> !s.isEmpty()).toList()));
  }
}
