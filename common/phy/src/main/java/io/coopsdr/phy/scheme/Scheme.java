package io.coopsdr.phy.scheme;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.detect.Constellation;
import java.util.List;

/** A distributed code, both as its paper simulates it and as it goes on the air. Stateless. */
public interface Scheme {
  /** The name on the command line and in configurations, in lower case. */
  String name();

  /** One line for help texts. */
  String title();

  /** The scheme's number in the phase II header, 0 to 7. It never changes once released. */
  int airId();

  /** The most relays that the scheme takes on the air. */
  int maxRelays();

  /** The options of {@code coopsdr sim NAME}. */
  List<Option> modelOptions();

  /**
   * The paper's link, with a known channel and no outer code.
   *
   * @throws io.coopsdr.phy.BadInputException if the options describe no possible link
   */
  LinkModel model(Options options);

  /** The paper's result figures, as runs of {@link #model}. */
  List<Figure> figures();

  /** The options of the on-air code; every node of a link must use the same values. */
  List<Option> airOptions();

  /**
   * The on-air code for 1 to {@link #maxRelays} relays.
   *
   * @throws io.coopsdr.phy.BadInputException if the options describe no possible code
   */
  AirCode airCode(int relays, Options options);

  /** The modes of format 2, from the most robust to the fastest. Without any, only format 1. */
  default List<Mode> modes() {
    return List.of();
  }

  /**
   * The one of the {@link #modes} with this number.
   *
   * @throws BadInputException with the list of modes, if there is none
   */
  default Mode mode(int number) {
    return modes().stream()
        .filter(mode -> mode.number() == number)
        .findFirst()
        .orElseThrow(() -> Mode.unknown(this, Integer.toString(number)));
  }

  /**
   * The on-air code for the modulation of one of the {@link #modes}. A scheme whose modes differ
   * only in their code rate need not override this.
   */
  default AirCode airCode(int relays, Options options, Constellation modulation) {
    return airCode(relays, options);
  }

  /** Whether relays should share out the lowest roles among those that are alive. */
  default boolean regroups() {
    return false;
  }
}
