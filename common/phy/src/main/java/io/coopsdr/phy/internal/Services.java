package io.coopsdr.phy.internal;

import io.coopsdr.phy.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.Function;

/** Finds the schemes or back ends on the class path, and refuses those that cannot coexist. */
public final class Services {
  private Services() {}

  /**
   * Every provider that a jar lists under {@code META-INF/services}. The service's own loader is
   * asked, since that of the calling thread differs between a cluster's threads.
   */
  public static <T> List<T> load(Class<T> service) {
    List<T> found = new ArrayList<>();
    try {
      ServiceLoader.load(service, service.getClassLoader()).forEach(found::add);
    } catch (ServiceConfigurationError | LinkageError e) {
      String cause = e.getCause() == null ? "" : " (" + e.getCause() + ")";
      throw new BadInputException(
          "a jar on the class path cannot be used: " + e.getMessage() + cause, e);
    }
    if (found.isEmpty()) {
      throw new BadInputException(
          "no jar lists a %s; a merged jar must keep META-INF/services/%s"
              .formatted(service.getSimpleName(), service.getName()));
    }
    return found;
  }

  /** Refuses a name that cannot be typed as a value and as a table, or that two providers have. */
  public static <T> void checkNames(List<T> providers, Function<T, String> nameOf) {
    for (T provider : providers) {
      String name = nameOf.apply(provider);
      if (!name.matches("[a-z][a-z0-9_-]*")) {
        throw new BadInputException(
            "%s is named '%s'; use a lower-case letter, then letters, digits, - or _"
                .formatted(provider.getClass().getName(), name));
      }
    }
    checkDistinct(providers, each -> "the name '" + nameOf.apply(each).replace('-', '_') + "'");
  }

  /** The refusal of a scheme's option whose name means something else to a command. */
  public static BadInputException optionTaken(Object scheme, String option, String owner) {
    return new BadInputException(
        "%s and %s both have the option --%s; rename the first one's"
            .formatted(scheme.getClass().getName(), owner, option));
  }

  /** Refuses two providers that make the same claim, such as {@code "air id 2"}. */
  public static <T> void checkDistinct(List<T> providers, Function<T, String> claimOf) {
    Map<String, T> owners = new HashMap<>();
    for (T provider : providers) {
      String claim = claimOf.apply(provider);
      T owner = owners.put(claim, provider);
      if (owner != null) {
        throw new BadInputException(
            "%s and %s both have %s; change one, or take its jar out of COOPSDR_PLUGINS"
                .formatted(owner.getClass().getName(), provider.getClass().getName(), claim));
      }
    }
  }
}
