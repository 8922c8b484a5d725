package io.coopsdr.radio.internal.soapy;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds libSoapySDR, its drivers and their radios. The library stays loaded until the exit. */
public final class SoapyLibrary {
  /** Without its development package, Linux has only the name with the version. */
  private static final List<String> NAMES =
      List.of("libSoapySDR.so.0.8", "SoapySDR", "SoapySDR.0.8");

  /** Where Homebrew and MacPorts install. JNA looks in neither. */
  private static final List<String> PATHS =
      List.of("/opt/homebrew/lib/libSoapySDR.dylib", "/opt/local/lib/libSoapySDR.dylib");

  /** A USRP loads its FPGA when it is opened, which takes most of a minute on USB 2. */
  private static final double OPEN_SECONDS = 120;

  private static @Nullable SoapyLibrary loaded;

  private final LibSoapy calls;

  /** The library gives a radio that is open already to a second caller too. */
  private final Set<Pointer> inUse = ConcurrentHashMap.newKeySet();

  /** The driver is not installed, or no radio answers to the arguments. */
  public static final class MissingException extends IOException {
    private static final long serialVersionUID = 1;

    MissingException(String message) {
      super(message);
    }
  }

  private SoapyLibrary(LibSoapy calls) {
    this.calls = calls;
  }

  /** The library, loaded on the first call. */
  public static synchronized SoapyLibrary load() throws IOException {
    if (loaded == null) {
      loaded = new SoapyLibrary(link(Stream.concat(NAMES.stream(), PATHS.stream()).toList()));
    }
    return loaded;
  }

  static LibSoapy link(List<String> names) throws IOException {
    if (Native.SIZE_T_SIZE != Long.BYTES) {
      throw new IOException("SoapySDR radios need a 64-bit Java");
    }
    FunctionMapper toC = (library, method) -> nameInC(method.getName());
    for (String name : names) {
      try {
        LibSoapy calls =
            Native.load(name, LibSoapy.class, Map.of(Library.OPTION_FUNCTION_MAPPER, toC));
        String abi = calls.libraryGetABIVersion();
        if (!abi.matches("0\\.8(-.*)?")) {
          throw new IOException("SoapySDR has the interface " + abi + "; install release 0.8");
        }
        return calls;
      } catch (UnsatisfiedLinkError e) {
        // The next name may do.
      }
    }
    throw new MissingException(
        "libSoapySDR 0.8 was not found; install it (apt install libsoapysdr0.8, or brew install"
            + " soapysdr), or name its folder with JAVA_OPTS=-Djna.library.path=FOLDER");
  }

  private static String nameInC(String method) {
    if (method.startsWith("library")) {
      String rest = method.substring("library".length());
      return "SoapySDR_" + Character.toLowerCase(rest.charAt(0)) + rest.substring(1);
    }
    return method.startsWith("clear")
        ? "SoapySDR" + method.substring("clear".length()) + "_clear"
        : "SoapySDRDevice_" + method;
  }

  /** Such as 0.8.1-3. */
  public String release() {
    return calls.libraryGetLibVersion();
  }

  /** The installed drivers, each with what kept it from loading, which is empty if nothing did. */
  public SortedMap<String, String> drivers() {
    // The first search loads the modules. This one asks only the library's own empty driver.
    long[] count = {0};
    calls.clearKwargsList(calls.enumerateStrArgs("driver=null", count), count[0]);
    SortedMap<String, String> drivers = new TreeMap<>();
    for (String path : takeStrings(calls.libraryListModules(count), count[0])) {
      LibSoapy.Kwargs result = calls.libraryGetLoaderResult(path);
      result.write();
      pairsAt(result.getPointer()).forEach((name, why) -> drivers.merge(name, why, (a, b) -> a));
      calls.clearKwargs(result.getPointer());
    }
    return drivers;
  }

  /** The radios that answer to these arguments, each as its driver describes it. */
  public List<Arguments> find(Arguments device) throws IOException {
    try (Control control = new Control(calls, device)) {
      return find(control, device);
    }
  }

  private List<Arguments> find(Control control, Arguments device) throws IOException {
    List<Arguments> found =
        control.ask(
            "search",
            OPEN_SECONDS,
            () -> {
              long[] count = {0};
              Pointer list = calls.enumerateStrArgs(device.toString(), count);
              List<Arguments> radios = new ArrayList<>();
              for (long n = 0; list != null && n < count[0]; n++) {
                radios.add(new Arguments(pairsAt(list.share(n * LibSoapy.KWARGS_BYTES))));
              }
              calls.clearKwargsList(list, count[0]);
              return radios;
            });
    if (found.isEmpty()) {
      requireDriver(device.driver());
    }
    return found;
  }

  private void requireDriver(String name) throws MissingException {
    SortedMap<String, String> drivers = drivers();
    String problem = drivers.get(name);
    if (problem == null) {
      throw new MissingException(
          ("SoapySDR has no driver named %s (it has %s); install that module, which Debian has"
                  + " among soapysdr0.8-module-*")
              .formatted(name, drivers.isEmpty() ? "none" : String.join(", ", drivers.keySet())));
    } else if (!problem.isEmpty()) {
      throw new MissingException("SoapySDR's driver " + name + " did not load: " + problem);
    }
  }

  /** Opens the one radio that answers to these arguments. */
  Device open(Arguments device) throws IOException {
    Control control = new Control(calls, device);
    try {
      List<Arguments> found = find(control, device);
      if (found.isEmpty()) {
        throw new MissingException(
            "no radio answers to %s; check the cable, the serial, and that no other program has it"
                .formatted(device));
      } else if (found.size() > 1) {
        throw new IOException(
            "%d radios answer to %s; add one of %s"
                .formatted(
                    found.size(),
                    device,
                    String.join(" or ", found.stream().map(SoapyLibrary::identity).toList())));
      }
      Pointer handle =
          control.ask("open", OPEN_SECONDS, () -> calls.makeStrArgs(device.toString()));
      if (!inUse.add(handle)) {
        control.tell("close", () -> calls.unmake(handle));
        throw control.failure("is in use by another node; give each node its own soapy.device");
      }
      return new Device(this, control, handle);
    } catch (IOException | RuntimeException e) {
      control.close();
      throw e;
    }
  }

  /** The argument that tells a radio from others of its make. */
  public static String identity(Arguments found) {
    return Stream.of("serial", "uri", "addr", "label")
        .filter(found.pairs()::containsKey)
        .map(key -> key + "=" + found.pairs().get(key))
        .findFirst()
        .orElse(found.toString());
  }

  /** Opens a radio, and says what it has. Nothing is set. */
  public Capabilities describe(Arguments device) throws IOException {
    try (Device open = open(device)) {
      return Capabilities.of(open);
    }
  }

  /** Switches off a transmitter that a killed program has left on. */
  public void switchOff(Arguments device) throws IOException {
    try (Device open = open(device)) {
      int channels = open.channels(LibSoapy.TX);
      for (int channel = 0; channel < channels; channel++) {
        new FrontEnd(open, LibSoapy.TX, channel).quieten();
      }
      if (channels > 0) {
        // Drivers switch the transmitter off when they close its stream.
        var unused = open.stream(LibSoapy.TX, 0, channels, Arguments.NONE);
      }
    }
  }

  LibSoapy calls() {
    return calls;
  }

  void released(Pointer handle) {
    inUse.remove(handle);
  }

  private static Map<String, String> pairsAt(Pointer kwargs) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (long at = 0; at < kwargs.getLong(0) * Long.BYTES; at += Long.BYTES) {
      pairs.put(
          kwargs.getPointer(Long.BYTES).getPointer(at).getString(0),
          kwargs.getPointer(2L * Long.BYTES).getPointer(at).getString(0));
    }
    return pairs;
  }

  /** Copies and frees a list that the library has made. */
  List<String> takeStrings(@Nullable Pointer list, long count) {
    if (list == null) {
      return List.of();
    }
    List<String> strings = List.of(list.getStringArray(0, (int) count));
    calls.clearStrings(new PointerByReference(list), count);
    return strings;
  }
}
