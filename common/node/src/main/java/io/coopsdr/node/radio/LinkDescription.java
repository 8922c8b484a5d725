package io.coopsdr.node.radio;

import io.coopsdr.phy.air.AirConfig;
import java.util.HashMap;
import java.util.Map;

/** The settings that a SigMF recording keeps so that it decodes with no options. */
public final class LinkDescription {
  public static final String SCHEME = "scheme";
  public static final String RELAYS = "relays";
  public static final String OUTER_CODE = "outer-code";
  public static final String MAX_SKEW = "max-skew";

  /** Phase I. */
  public static final Map<String, String> WIFI = Map.of(SCHEME, "wifi");

  private LinkDescription() {}

  /** Phase II: the four keys above and the scheme's own options. */
  public static Map<String, String> of(AirConfig air) {
    Map<String, String> link = new HashMap<>(air.options());
    link.put(SCHEME, air.scheme().name());
    link.put(RELAYS, Integer.toString(air.relays()));
    link.put(OUTER_CODE, Boolean.toString(air.outerCode()));
    link.put(MAX_SKEW, Integer.toString(air.maxSkewSamples()));
    return Map.copyOf(link);
  }
}
