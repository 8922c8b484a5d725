package io.coopsdr.phy.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;

/**
 * Runs a scheme's model with options as they are typed, and checks what every model must do.
 *
 * @param maxSigma the widest relative standard error at which a comparison still counts as a check
 */
public record ModelChecks(String name, double maxSigma) {
  public Scheme scheme() {
    return Schemes.named(name);
  }

  public LinkModel model(String arguments) {
    return scheme().model(Options.parse(scheme().modelOptions(), arguments));
  }

  public ErrorCounts run(String arguments, double snrDb, int frames) {
    ErrorCounts counts = new ErrorCounts();
    model(arguments).run(snrDb, 1, frames, counts);
    return counts;
  }

  /** The rate lies within three standard errors, ours and the reference's together. */
  public void assertRate(
      ErrorCounts counts, Figure.Metric metric, double reference, double relativeSigma) {
    double squaresShare =
        switch (metric) {
          case BER -> counts.bitErrorSquares() / Math.pow((double) counts.bitErrors(), 2);
          case SER -> counts.symbolErrorSquares() / Math.pow((double) counts.symbolErrors(), 2);
          case FER -> 1.0 / counts.frameErrors();
        };
    double sigma = Math.sqrt(squaresShare - 1.0 / counts.frames() + relativeSigma * relativeSigma);
    assertThat(sigma).as("the relative standard error").isLessThan(maxSigma);
    assertThat(counts.rate(metric))
        .isBetween(reference * Math.exp(-3 * sigma), reference * (1 + 3 * sigma));
  }

  /** A model that has been used counts as a new one does. */
  public void assertRunDependsOnItsArgumentsAlone(String arguments, double snrDb, int frames) {
    LinkModel used = model(arguments);
    used.run(snrDb - 5, 99, 20, new ErrorCounts());
    ErrorCounts again = new ErrorCounts();
    used.run(snrDb, 1, frames, again);
    assertThat(again.frames()).isEqualTo(frames);
    assertThat(again.bitErrors()).isPositive();
    assertThat(again).usingRecursiveComparison().isEqualTo(run(arguments, snrDb, frames));
  }

  public void assertRefused(String arguments, String cure) {
    assertThatThrownBy(() -> model(arguments))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cure);
  }
}
