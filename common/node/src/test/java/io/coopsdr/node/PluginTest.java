package io.coopsdr.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.Section;
import io.coopsdr.node.radio.Backend;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Figure;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import io.coopsdr.phy.sf.SfScheme;
import io.coopsdr.radio.Radio;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Schemes and back ends from a folder that is put first on a class path of its own. */
class PluginTest {
  @TempDir Path folder;

  @Test
  void pluginsFollowTheBuiltInOnesWithTheirTables() throws Exception {
    list(Scheme.class, "Mine");
    list(Backend.class, "Cable");
    String toml = configure();
    assertThat(toml.lines().filter(line -> line.startsWith("[")))
        .containsSubsequence("[sf]", "[stfbc]", "[dsttc]", "[zp]", "[mine]", "[schedule]")
        .containsSubsequence("[emulator]", "[hackrf]", "[rtl_tcp]", "[cable]", "[dashboard]");
    assertThat(toml).contains("scheme = \"mine\"", "backend = \"cable\"", "metres = 7");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | SameName   | $SameName and io.coopsdr.phy.zp.ZpScheme both have the name 'zp'
          true  | SameId     | $SameId and io.coopsdr.phy.sf.SfScheme both have air id 0
          true  | WideId     | $WideId has air id 8; use 0 to 7
          true  | SameTable  | 'My code' and 'How relays behave' both have the table [relay]
          true  | BadOption  | $BadOption has an option 'Block_size'
          true  | Missing    | $Missing not found
          false | SecondHack | HackRfBackend both have the name 'hackrf'
          """)
  void aClashNamesBothSides(boolean isScheme, String provider, String message) throws IOException {
    list(isScheme ? Scheme.class : Backend.class, provider);
    assertThatThrownBy(this::configure).cause().hasMessageContaining(message);
  }

  private void list(Class<?> service, String provider) throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(service.getName()), getClass().getName() + "$" + provider);
  }

  private String configure() throws Exception {
    List<URL> urls = new ArrayList<>(List.of(folder.toUri().toURL()));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    try (var loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Object user = loader.loadClass(User.class.getName()).getConstructor().newInstance();
      return (String) ((Supplier<?>) user).get();
    }
  }

  public static final class User implements Supplier<String> {
    @Override
    public String get() {
      return Config.defaults()
          .set("link.scheme=mine", "radio.backend=cable", "cable.metres=7")
          .toToml();
    }
  }

  public static class Mine implements Scheme {
    private final Scheme sf = new SfScheme();
    String name = "mine";
    int airId = 5;

    @Override
    public String name() {
      return name;
    }

    @Override
    public String title() {
      return "My code";
    }

    @Override
    public int airId() {
      return airId;
    }

    @Override
    public int maxRelays() {
      return sf.maxRelays();
    }

    @Override
    public List<Option> modelOptions() {
      return sf.modelOptions();
    }

    @Override
    public LinkModel model(Options options) {
      return sf.model(options);
    }

    @Override
    public List<Figure> figures() {
      return List.of();
    }

    @Override
    public List<Option> airOptions() {
      return sf.airOptions();
    }

    @Override
    public AirCode airCode(int relays, Options options) {
      return sf.airCode(relays, options);
    }
  }

  public static final class SameName extends Mine {
    public SameName() {
      name = "zp";
    }
  }

  public static final class SameId extends Mine {
    public SameId() {
      airId = 0;
    }
  }

  public static final class WideId extends Mine {
    public WideId() {
      airId = 8;
    }
  }

  public static final class BadOption extends Mine {
    @Override
    public List<Option> airOptions() {
      return List.of(new Option("Block_size", "4", "Symbols in a block."));
    }
  }

  public static final class SameTable extends Mine {
    public SameTable() {
      name = "relay";
    }
  }

  public static class Cable implements Backend {
    @Override
    public String name() {
      return "cable";
    }

    @Override
    public List<Section> sections() {
      return List.of(
          new Section("A cable", List.of(Key.integer("cable.metres", "1", 1, 9, "Its length."))));
    }

    @Override
    public Radio open(Config config, NodeId node, Use use) throws IOException {
      throw new IOException("unplugged");
    }
  }

  public static final class SecondHack extends Cable {
    @Override
    public String name() {
      return "hackrf";
    }
  }
}
