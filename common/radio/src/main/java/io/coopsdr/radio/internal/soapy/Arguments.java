package io.coopsdr.radio.internal.soapy;

import io.coopsdr.phy.BadInputException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** SoapySDR's way of naming a radio or tuning a stream: {@code driver=uhd,serial=31A3F2B}. */
public record Arguments(Map<String, String> pairs) {
  public static final Arguments NONE = new Arguments(Map.of());

  /** Keeps the order. */
  public Arguments {
    pairs = Collections.unmodifiableMap(new LinkedHashMap<>(pairs));
  }

  public static Arguments parse(String text) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String pair : text.split(",", -1)) {
      if (pair.isBlank()) {
        continue;
      }
      String[] sides = pair.split("=", 2);
      if (sides.length < 2 || sides[0].isBlank()) {
        throw new BadInputException("write NAME=VALUE, with commas between such pairs");
      } else if (pairs.put(sides[0].strip(), sides[1].strip()) != null) {
        throw new BadInputException(sides[0].strip() + " is given twice");
      }
    }
    return new Arguments(pairs);
  }

  /** Without a driver, SoapySDR would run every driver's search, and some broadcast. */
  public static Arguments parseDevice(String text) {
    Arguments device = text.contains("=") ? parse(text) : NONE;
    if (device.driver().isEmpty()) {
      throw new BadInputException(
          "name the driver, as in driver=uhd,serial=31A3F2B; `SoapySDRUtil --find` lists radios");
    }
    return device;
  }

  public String driver() {
    return pairs.getOrDefault("driver", "");
  }

  /** These, and then the others, which win. */
  Arguments with(Arguments others) {
    Map<String, String> all = new LinkedHashMap<>(pairs);
    all.putAll(others.pairs);
    return new Arguments(all);
  }

  @Override
  public String toString() {
    return pairs.entrySet().stream()
        .map(pair -> pair.getKey() + "=" + pair.getValue())
        .collect(Collectors.joining(","));
  }
}
