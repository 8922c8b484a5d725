package io.coopsdr.phy.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.Simd;
import java.util.Arrays;
import java.util.Random;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The pair detector against |y − Hx|² worked out for every word of the code book. */
class PairDetectorTest {
  private final Random random = new Random(1);

  /** Every word's x, with the real part of entry k at 2k. */
  private static double[][] codeBook(Precoder precoder) {
    int size = precoder.size(), bits = precoder.constellation().bitsPerSymbol();
    double[][] book = new double[1 << precoder.bits()][2 * size];
    int[] labels = new int[size];
    double[] re = new double[size], im = new double[size];
    for (int word = 0; word < book.length; word++) {
      for (int i = 0; i < size; i++) {
        labels[i] = word >> (i * bits) & ((1 << bits) - 1);
      }
      precoder.encode(labels, 0, re, im);
      for (int k = 0; k < size; k++) {
        book[word][2 * k] = re[k];
        book[word][2 * k + 1] = im[k];
      }
    }
    return book;
  }

  private Complex gaussian(double power) {
    return new Complex(random.nextGaussian(), random.nextGaussian()).multiply(Math.sqrt(power / 2));
  }

  /** Hears g·x[j] + h·x[k] in unit noise, and adds that to the evidence and to each word's cost. */
  private void observe(
      double[][] book,
      int sent,
      Complex g,
      int j,
      Complex h,
      int k,
      BlockEvidence evidence,
      int block,
      double[] costs) {
    Complex y =
        gaussian(1)
            .add(g.multiply(new Complex(book[sent][2 * j], book[sent][2 * j + 1])))
            .add(h.multiply(new Complex(book[sent][2 * k], book[sent][2 * k + 1])));
    Complex zj = g.conjugate().multiply(y), zk = h.conjugate().multiply(y);
    evidence.addMatched(block, j, zj.getReal(), zj.getImaginary());
    evidence.addMatched(block, k, zk.getReal(), zk.getImaginary());
    evidence.addGram(block, j, j, g.norm() * g.norm(), 0);
    evidence.addGram(block, k, k, h.norm() * h.norm(), 0);
    if (j != k) {
      Complex cross = g.conjugate().multiply(h);
      evidence.addGram(block, j, k, cross.getReal(), cross.getImaginary());
    }
    for (int word = 0; word < book.length; word++) {
      double[] x = book[word];
      double re = g.getReal() * x[2 * j] - g.getImaginary() * x[2 * j + 1] - y.getReal();
      double im = g.getReal() * x[2 * j + 1] + g.getImaginary() * x[2 * j] - y.getImaginary();
      re += h.getReal() * x[2 * k] - h.getImaginary() * x[2 * k + 1];
      im += h.getReal() * x[2 * k + 1] + h.getImaginary() * x[2 * k];
      costs[word] += re * re + im * im;
    }
  }

  private static double maxLog(double[] costs, int bit) {
    double[] least = {Double.MAX_VALUE, Double.MAX_VALUE};
    for (int word = 0; word < costs.length; word++) {
      if (costs[word] < least[word >> bit & 1]) {
        least[word >> bit & 1] = costs[word];
      }
    }
    return least[0] - least[1];
  }

  @ParameterizedTest
  @CsvSource({"QPSK, 3", "QAM16, 30", "QAM64, 3000"})
  void isExactOnTonesThatFadeApartOrAreSilent(Constellation constellation, double snr) {
    Precoder precoder = Precoder.paired(2, constellation);
    double[][] book = codeBook(precoder);
    for (boolean vector : new boolean[] {false, Simd.ENABLED}) {
      PairDetector detector = new PairDetector(precoder, 19, vector);
      double[][] costs = new double[19][book.length];
      for (int block = 0; block < costs.length; block++) {
        int sent = random.nextInt(book.length);
        for (int k = 0; k < 2; k++) {
          Complex gain = gaussian((block >> k) % 4 == 0 ? 0 : snr);
          observe(book, sent, gain, k, Complex.ZERO, k, detector.evidence(), block, costs[block]);
        }
      }
      float[] llrs = detector.softBits(costs.length);
      for (int block = 0; block < costs.length; block++) {
        for (int bit = 0; bit < precoder.bits(); bit++) {
          assertThat((double) llrs[detector.softBitOffset(bit) + block])
              .isCloseTo(maxLog(costs[block], bit), within(1e-3 + 1e-5 * snr));
        }
      }
      for (int block = 0; block < costs.length; block++) {
        for (int bit = 0; bit < precoder.bits(); bit++) {
          float prior = (float) (3 * random.nextGaussian());
          detector.priors()[detector.softBitOffset(bit) + block] = prior;
          for (int word = 0; word < book.length; word++) {
            costs[block][word] -= prior * (word >> bit & 1);
          }
        }
      }
      llrs = detector.extrinsicBits(costs.length);
      for (int block = 0; block < costs.length; block++) {
        for (int bit = 0; bit < precoder.bits(); bit++) {
          int at = detector.softBitOffset(bit) + block;
          assertThat((double) llrs[at] + detector.priors()[at])
              .isCloseTo(maxLog(costs[block], bit), within(1e-3 + 1e-5 * snr));
        }
      }
    }
  }

  /** The soft bits' information, in bits per bit: exact search, then the plain and vector twins. */
  double[] informationOnAlamouti(double snrDb, double skewSamples, int blocks) {
    Precoder precoder = Precoder.paired(4, Constellation.QAM16);
    double[][] book = codeBook(precoder);
    PairDetector plain = new PairDetector(precoder, 1, false), fast = new PairDetector(precoder, 1);
    Complex turn = Complex.I.multiply(2 * Math.PI * skewSamples / 64).exp();
    double[] information = new double[3];
    for (int block = 0; block < blocks; block++) {
      int sent = random.nextInt(book.length);
      double[] costs = new double[book.length];
      plain.evidence().clear();
      for (int u = 0; u < 4; u += 2) {
        double power = Math.pow(10, snrDb / 10) / 2;
        Complex g = gaussian(power), h = gaussian(power);
        observe(book, sent, g, u, h, u + 1, plain.evidence(), 0, costs);
        Complex upper = h.multiply(turn).conjugate();
        observe(book, sent, upper, u, g.conjugate().negate(), u + 1, plain.evidence(), 0, costs);
      }
      System.arraycopy(
          plain.evidence().inUse(), 0, fast.evidence().inUse(), 0, plain.evidence().inUse().length);
      plain
          .evidence()
          .values()
          .copyTo(0, fast.evidence().values(), 0, fast.evidence().values().length());
      float[] first = plain.softBits(1), second = fast.softBits(1);
      for (int bit = 0; bit < precoder.bits(); bit++) {
        int at = plain.softBitOffset(bit);
        double[] llrs = {maxLog(costs, bit), first[at], second[at]};
        for (int n = 0; n < llrs.length; n++) {
          double against = (sent >> bit & 1) == 1 ? -llrs[n] : llrs[n];
          information[n] += 1 - Math.log1p(Math.exp(against)) / Math.log(2);
        }
      }
    }
    return Arrays.stream(information).map(sum -> sum / (blocks * precoder.bits())).toArray();
  }

  /** Here a decibel is worth 0.06 bits, so the bound is a quarter of one. */
  @Test
  void losesLittleWhereSkewCouplesAnAlamoutiPair() {
    double[] information = informationOnAlamouti(10, 8, 60);
    assertThat(information[0]).isBetween(0.6, 0.8);
    assertThat(information[1]).isCloseTo(information[0], within(0.015));
    assertThat(information[2]).isCloseTo(information[1], within(1e-4));
  }
}
