package io.coopsdr.lab;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Names a simulated link in plain text, so that any thread or machine can build its model.
 *
 * @param air whether the on-air frame and receiver run, instead of the paper's model
 * @param options values for {@link #declared}; the defaults are filled in
 */
public record Link(String scheme, boolean air, Map<String, String> options)
    implements Serializable {
  public Link {
    Scheme named = Schemes.named(scheme);
    scheme = named.name();
    options = new Options(declared(named, air), options).values();
  }

  /** A link with options as typed on a command line: {@code --taps 2 --permuted}. */
  public static Link parse(Scheme scheme, boolean air, String arguments) {
    return new Link(scheme.name(), air, Options.parse(declared(scheme, air), arguments).values());
  }

  /** The options that a scheme's link takes. */
  public static List<Option> declared(Scheme scheme, boolean air) {
    return air ? AirLink.options(scheme) : scheme.modelOptions();
  }

  /** A model for one thread. Throws {@link BadInputException} if the link is impossible. */
  public LinkModel newModel() {
    return model(new Options(declared(Schemes.named(scheme), air), options));
  }

  private LinkModel model(Options values) {
    Scheme named = Schemes.named(scheme);
    return air ? AirLink.model(named, values) : named.model(values);
  }

  /** The reason for each option that differs from its default to no effect. */
  public Map<String, String> idleOptions() {
    Options values = new Options(declared(Schemes.named(scheme), air), options);
    var unused = model(values);
    Map<String, String> idle = new LinkedHashMap<>(values.idle());
    idle.keySet().removeIf(name -> !values.isChanged(name));
    return idle;
  }

  /** The words after {@code coopsdr sim} that give this link, with every default spelt out. */
  public String arguments() {
    StringBuilder text = new StringBuilder(scheme).append(air ? " --air" : "");
    for (Option option : declared(Schemes.named(scheme), air)) {
      String value = options.getOrDefault(option.name(), "");
      if (option.isFlag()) {
        text.append(value.equalsIgnoreCase("true") ? " --" + option.name() : "");
      } else if (!value.isEmpty()) {
        text.append(" --").append(option.name()).append(' ').append(asOneWord(value));
      }
    }
    return text.toString();
  }

  /** A space between two numbers parts them, as a comma does. */
  private static String asOneWord(String value) {
    return value.replaceAll("(?<=\\d)\\s+(?=\\d)", ",").replace(" ", "");
  }
}
