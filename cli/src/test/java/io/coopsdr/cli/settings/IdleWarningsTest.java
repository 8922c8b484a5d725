package io.coopsdr.cli.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.cli.CommandRun;
import io.coopsdr.cli.demo.Demo;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Effects;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands say of settings without effect. */
class IdleWarningsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          sweep --vary snr=0,15,30 --set channel.relay1-destination.snr=9 --set channel.relay2-destination.snr=9 | has no effect, since channel.relay1-destination.snr and channel.relay2-destination.snr override it
          compare --set channel.relay2-destination.snr=9 | on some of its links or nodes, since channel.relay2-destination.snr overrides it
          sweep --vary channel.snr=0,15 --set channel.source-relays.snr=40 | channel.source-relays.snr overrides it
          sweep --vary zp.equalizer=zf,mmse | link.scheme is sf
          sweep --vary channel.relay3-destination.snr=0,15 | link.relays is 2
          sweep --vary skew=0,1ms --set link.relays=0 | link.relays is 0
          sweep --vary channel.doppler=0,50 --set channel.fading=none | channel.fading is none
          sweep --vary channel.rician_k=0,6 | channel.fading is rayleigh
          sweep --vary channel.path_delays=0;0,3 --set channel.profile=eva | channel.profile is eva
          sweep --vary destination.direct_path=false,true | until channel.source-destination.snr is set
          sweep --vary channel.source-destination.snr=0,15 | destination.direct_path is false
          sweep --vary source.repair=0,1 | the test pattern is sent
          sweep --vary schedule.warm_up=1,2 | this command sets it to 0 s
          sweep --vary dashboard.port=1,2 | a sweep serves no dashboard
          sweep --vary snr=0,9 --vary channel.relays-destination.snr=3,4 | snr=0 would replace
          sweep --vary snr=0,9 --case zp.equalizer=zf --case zp.equalizer=mmse | the cases would give the same runs
          """)
  void aSweepRefusesAnAxisThatWouldMislead(String line, String reason) {
    CommandRun run = CommandRun.of(line + " @runs", folder);
    assertThat(run.err()).contains(reason);
    assertThat(run.status()).isEqualTo(2);
    assertThat(folder.resolve("runs")).doesNotExist();
  }

  /** The folder is taken, which ends the sweep after its checks and before its runs. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          sweep --vary snr=0,9 --set channel.rician_k=3 | channel.rician_k has no effect, since channel.fading is rayleigh
          sweep --vary zp.equalizer=zf,mmse --vary scheme=sf,zp | zp.equalizer has no effect, since link.scheme is sf, in 2 of the 4 runs
          sweep --vary snr=0,9 --case relays=1 --case zp.equalizer=zf | zp.equalizer in the case 'zp.equalizer=zf' has no effect, since link.scheme is sf
          sweep --vary channel.fading=rayleigh,rician --set channel.rician_k=3 |
          sweep --vary channel.doppler=0,9 --set channel.source-relays.fading=none |
          compare --set zp.equalizer=zf |
          compare --set channel.source-relays.doppler=3 | channel.source-relays.doppler has no effect, since channel.source-relays.fading is none
          """)
  void aSweepWarnsOnceOfWhatNoRunUses(String line, String warning) throws IOException {
    Files.writeString(folder.resolve("taken"), "");
    CommandRun run = CommandRun.of(line + " @taken", folder);
    assertThat(run.err()).contains("taken");
    assertThat(warnings(run)).isEqualTo(warning == null ? List.of() : List.of(warning));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          config --set zp.equalizer=banana | zp.equalizer has no effect, since link.scheme is sf, and zp would refuse it: equalizer is 'banana' but must be one of zf, fast-zf, mmse
          config --set dsttc.generators=25,33,37 | dsttc.generators has no effect, since link.scheme is sf
          config --set channel.snr=9 --set channel.source-relays.snr=30 |
          config --set channel.rician_k=6.0dB |
          config --set source.passes=3 |
          config --set node.relay3.skew=0 | node.relay3.skew has no effect, since link.relays is 2
          config --set radio.backend=hackrf --set link.frequency=915M --set emulator.token=hush | emulator.token has no effect, since no node's radio.backend is emulator
          encode @in @out.cf32 --scheme wifi --relays 3 | --relays has no effect, since the scheme is wifi
          encode @in @out.cf32 --scheme zp --equalizer zf | --equalizer has no effect, since it is the receiver's, and a raw file has no metadata to pass it on in
          encode @in @out.sigmf --scheme zp --equalizer zf |
          decode @quiet.cf32 --scheme stfbc --pairs 1 --spacing 4 | --spacing has no effect, since pairs is 1
          decode @quiet.cf32 --max-skew 9 | --max-skew has no effect, since the scheme is wifi
          sim sf --unused 4 --snr 9 --max-frames 1 | --unused has no effect, since detector is zf-ml
          sim sf --unused 2 --snr 9 --max-frames 1 |
          """)
  void aCommandWarnsOnceAndGoesOn(String line, String warning) throws IOException {
    Files.writeString(folder.resolve("in"), "text");
    Files.write(folder.resolve("quiet.cf32"), new byte[800]);
    CommandRun run = CommandRun.of(line, folder);
    assertThat(warnings(run)).isEqualTo(warning == null ? List.of() : List.of(warning));
    assertThat(run.status()).isZero();
  }

  private static List<String> warnings(CommandRun run) {
    return run.err()
        .lines()
        .filter(line -> line.contains("has no effect"))
        .map(line -> line.replace("coopsdr: warning: ", ""))
        .toList();
  }

  @Test
  void theShippedFilesAreQuietAlsoWithEveryDefaultFilledIn() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../hardware-configs"))) {
      List<Path> shipped =
          Stream.concat(files, Stream.of(Path.of("../examples/gnuradio/link.toml")))
              .filter(file -> file.toString().endsWith(".toml"))
              .toList();
      assertThat(shipped).hasSizeGreaterThan(10);
      for (Path file : shipped) {
        Config config = Config.load(file);
        assertThat(Effects.of(config).idle()).as("%s", file).isEmpty();
        assertThat(Effects.of(Config.parse(Demo.resolve(config).toToml())).idle())
            .as("%s, saved", file)
            .isEmpty();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"link.relays=0", "link.scheme=zp", "source.frames=0", "schedule.warm_up=0"})
  void aSavedRunIsQuietWhenItIsRunAgain(String setting) {
    Config ran = Demo.resolve(Config.defaults().set("emulator.lockstep=true", setting));
    Config saved = Config.parse(ran.toToml());
    assertThat(
            Effects.of(saved)
                .runAs(Demo.resolve(saved))
                .running(NodeId.SOURCE, NodeId.DESTINATION)
                .idle())
        .isEmpty();
  }
}
