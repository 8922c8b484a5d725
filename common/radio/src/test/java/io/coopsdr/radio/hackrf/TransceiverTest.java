package io.coopsdr.radio.hackrf;

import static io.coopsdr.radio.hackrf.SimulatedHackRfs.GAINS;
import static io.coopsdr.radio.hackrf.SimulatedHackRfs.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.Pointer;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.hackrf.HackRfSettings.Gains;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The traps of the real libhackrf, one at a time. */
@Timeout(60)
class TransceiverTest {
  @RegisterExtension final SimulatedHackRfs sim = new SimulatedHackRfs();

  private static ToIntFunction<Pointer> transfers(Integer... bytes) {
    Iterator<Integer> lengths = List.of(bytes).iterator();
    return buffer -> lengths.hasNext() ? lengths.next() : 0;
  }

  @Test
  void setsTheFilterAfterTheRateAndStartsWithEverythingLow() throws IOException {
    HackRfSettings low = settings(3, new Gains(16, 16, false, 0, false), true);
    sim.closing(Transceiver.open(low, true)).startReceiving((buffer, bytes) -> {});
    assertThat(sim.get(3, "rate")).isEqualTo(8e6);
    assertThat(sim.get(3, "filter")).isEqualTo(5e6);
    assertThat(sim.get(3, "frequency")).isEqualTo(913.8e6);
    assertThat(sim.get(3, "lna") + sim.get(3, "vga")).isEqualTo(32);
    assertThat(sim.get(3, "amp") + sim.get(3, "antenna_power") + sim.get(3, "tx_gain")).isZero();
    assertThat(sim.get(3, "underrun_limit")).isEqualTo(16e6);
    assertThat(sim.get(1, "mode")).isZero();
  }

  @Test
  void sendsNothingWithoutConsent() throws IOException {
    HackRfSettings withheld = settings(1, GAINS, false);
    assertThatThrownBy(() -> HackRfRadio.sender(withheld))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("transmit = true");
    assertThatThrownBy(() -> HackRfRadio.pair(withheld, "2"))
        .hasMessageContaining("transmit = true");
    Transceiver receiver = sim.closing(Transceiver.open(withheld, false));
    assertThatThrownBy(() -> receiver.startSending(transfers(512), false))
        .hasMessageContaining("transmit = true");
    assertThat(sim.get(1, "transmissions")).isZero();
  }

  @Test
  void explainsWhyARadioWillNotOpen() throws IOException {
    HackRfLibrary library = HackRfLibrary.load();
    assertThatThrownBy(() -> library.select(""))
        .hasMessageContaining("several")
        .hasMessageContaining("0006");
    assertThatThrownBy(() -> library.select("77")).hasMessageContaining("no HackRF has a serial");
    sim.closing(Transceiver.open(settings(1), false));
    assertThatThrownBy(() -> Transceiver.open(settings(1), false)).hasMessageContaining("in use");
    sim.set("fault:2=denied api:3=104");
    assertThatThrownBy(() -> Transceiver.open(settings(2), false)).hasMessageContaining("plugdev");
    assertThatThrownBy(() -> Transceiver.open(settings(3), false))
        .hasMessageContaining("2021.03.1")
        .hasMessageContaining("hackrf_spiflash");
    sim.set("units=0");
    assertThatThrownBy(() -> library.select("")).hasMessageContaining("no HackRF is plugged in");
  }

  @Test
  void namesTheBoardAndTheKnownFaultsOfItsFirmware() throws IOException {
    sim.set("board:2=4 firmware:2=2026.01.1 board:3=5 board:4=5 firmware:4=2026.01.2");
    sim.set("firmware:5=2026.01.3 board:6=5 api:6=112");
    List<String> found = new ArrayList<>();
    for (int unit = 1; unit <= 6; unit++) {
      HackRfLibrary.Description radio = HackRfLibrary.load().describe("000" + unit);
      String faults = radio.knownFaults().toString();
      found.add(
          radio.board()
              + (faults.contains("mixer") ? ", lock" : "")
              + (faults.contains("8 MHz") ? ", offset" : ""));
    }
    assertThat(found)
        .containsExactly(
            "HackRF One",
            "HackRF One r9, lock",
            "HackRF Pro, offset",
            "HackRF Pro, lock, offset",
            "HackRF One",
            "HackRF Pro");
  }

  @Test
  void findsTheLibraryInHomebrewsFolder(@TempDir Path prefix) throws IOException {
    assertThat(HackRfLibrary.candidates(null)).contains("/opt/homebrew/lib/libhackrf.0.dylib");
    String mapping =
        Files.readAllLines(Path.of("/proc/self/maps")).stream()
            .filter(line -> line.contains("/libhackrf.so"))
            .findFirst()
            .orElseThrow();
    Files.createSymbolicLink(
        Files.createDirectory(prefix.resolve("lib")).resolve("libhackrf.0.dylib"),
        Path.of(mapping.substring(mapping.indexOf('/'))));
    List<String> paths = new ArrayList<>(HackRfLibrary.candidates(prefix.toString()));
    paths.removeIf(name -> !name.startsWith(prefix.toString()));
    assertThat(HackRfLibrary.link(paths).libraryRelease())
        .isEqualTo(HackRfLibrary.load().release());
  }

  @Test
  void theLastBufferAndTheFlushAreSentBeforeTheStop() throws Exception {
    Transceiver radio = sim.closing(Transceiver.open(settings(1), true));
    // Shorter than the firmware's buffer; within the first four transfers; and beyond them.
    int whole = LibHackRf.TRANSFER_BYTES;
    for (Integer[] burst :
        new Integer[][] {{1000}, {whole, 2048}, {whole, whole, whole, whole, 70_000}}) {
      radio.startSending(transfers(burst), false);
      radio.awaitFlush(1_000_000_000);
      int bytes = Arrays.stream(burst).mapToInt(n -> n).sum();
      assertThat(radio.progress().samples()).isBetween(bytes / 2L, bytes / 2L + 256 + 16_384);
    }
    assertThat(sim.get(1, "faults_of_use")).as("starts without a stop").isZero();
  }

  @Test
  void readsOnlyTheValidPartOfTransfersThatABurstLeftShort() throws Exception {
    Transceiver radio = sim.closing(Transceiver.open(settings(1), true));
    radio.startSending(transfers(16_384), false);
    radio.awaitFlush(1_000_000_000);
    BlockingQueue<Integer> lengths = new LinkedBlockingQueue<>();
    radio.startReceiving((buffer, bytes) -> lengths.add(bytes));
    assertThat(List.of(lengths.take(), lengths.take())).containsExactly(16_384, 262_144);
  }

  @Test
  void setsTheAmplifierAndClearsTheTriggerAtEveryStart() throws IOException {
    Transceiver radio =
        sim.closing(Transceiver.open(settings(1, new Gains(16, 16, true, 5, false), true), true));
    for (int round = 0; round < 2; round++) {
      radio.startSending(transfers(65_536), true);
      assertThat(List.of(sim.get(1, "amp"), sim.get(1, "armed"))).containsExactly(0.0, 1.0);
      radio.startReceiving((buffer, bytes) -> {});
      assertThat(List.of(sim.get(1, "amp"), sim.get(1, "sync_mode"))).containsExactly(1.0, 0.0);
    }
    radio.stop();
    radio.stop();
  }

  @Test
  void callbacksOutliveGarbageCollectionAndTheirExceptionsAreReported() throws Exception {
    Transceiver radio = sim.closing(Transceiver.open(settings(1), false));
    CountDownLatch collected = new CountDownLatch(1);
    radio.startReceiving(
        (buffer, bytes) -> {
          if (collected.getCount() == 0) {
            throw new IllegalStateException("from the callback");
          }
        });
    System.gc();
    collected.countDown();
    assertThatThrownBy(
            () -> {
              while (true) {
                radio.checkStream();
                Thread.sleep(5);
              }
            })
        .hasMessageContaining("from the callback");
  }
}
