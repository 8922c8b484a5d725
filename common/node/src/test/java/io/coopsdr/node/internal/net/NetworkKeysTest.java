package io.coopsdr.node.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.phy.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkKeysTest {
  private static Config twoWay(String settings) {
    return Config.defaults().set("link.two_way=true").set(settings.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "link.two_way=false source.tun=a, --two-way",
    "link.two_way=false destination.tcp=22, --two-way",
    "source.tun=a, destination.tun",
    "source.tun=a destination.tun=a, same device",
    "source.tun=/dev/net/tun, 15 letters",
    "source.tun=abcdefghijklmnop, 15 letters",
    "source.tcp=2222, --tcp-out",
    "source.tcp=udp://2222, HOST:PORT",
    "source.tcp=2222 destination.tcp=0, cannot be 0",
    "source.tcp=2222 destination.tcp=127.0.0.1:2222, leads back",
    "source.tcp=0.0.0.0:2222 destination.tcp=2222, leads back"
  })
  void endsThatCannotWorkAreRefused(String settings, String cause) {
    assertThatThrownBy(() -> Traffic.checkBothEnds(twoWay(settings).checked()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "radio.backend=hackrf",
        "radio.backend=zeromq",
        "radio.relay2.backend=hackrf",
        "radio.source.send_backend=hackrf"
      })
  void aRealRadioAnywhereOnTheLinkNeedsAKey(String radio) {
    for (String port : new String[] {"destination.tun=a", "destination.tcp=22"}) {
      Config config = twoWay(radio + " " + port);
      assertThatThrownBy(() -> NetworkKeys.checkKey(config, NodeId.DESTINATION))
          .hasMessageContaining("--key-file");
      assertThatCode(
              () -> {
                NetworkKeys.checkKey(config, NodeId.SOURCE);
                NetworkKeys.checkKey(config.set("link.key=k"), NodeId.DESTINATION);
                NetworkKeys.checkKey(twoWay(port), NodeId.DESTINATION);
              })
          .doesNotThrowAnyException();
    }
  }

  @Test
  void aPortAloneIsOnLoopback() {
    assertThat(twoWay("source.tcp=2222").get(NetworkKeys.TCP_IN).getHostString())
        .isEqualTo("127.0.0.1");
  }

  @Test
  void anotherSystemIsPointedToTheTcpPorts() {
    assertThatThrownBy(() -> TunDevice.checkSystem("Mac OS X"))
        .hasMessageContainingAll("Linux", "Mac OS X", "--tcp-in");
  }
}
