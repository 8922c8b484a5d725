package io.coopsdr.node.radio;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Idle;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Site;
import io.coopsdr.node.internal.Composition;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Conditions for the keys of a back end that act only as a node sends or receives through it. */
public final class RadioUse {
  private RadioUse() {}

  /** Every key in a back end's tables has this condition without declaring it. */
  public static Idle unlessUsed(String backend) {
    return at ->
        switch (at.nodes().size()) {
          case 0 ->
              Radios.nodesOn(at.config(), backend).isEmpty()
                  ? Optional.of("no node's radio.backend is " + backend)
                  : Optional.empty();
          case 1 -> {
            Optional<String> deaf = unlessReceiving(backend).reason(at);
            Optional<String> mute = unlessSending(backend).reason(at);
            boolean listens = Composition.of(at.config(), at.node()).listens();
            yield deaf.isEmpty() || mute.isEmpty() ? Optional.empty() : listens ? deaf : mute;
          }
          default ->
              unlessSending(backend)
                  .reason(at.at(at.nodes().get(0)))
                  .or(() -> unlessReceiving(backend).reason(at.at(at.nodes().get(1))));
        };
  }

  public static Idle unlessSending(String backend) {
    return at -> {
      Key<String> key =
          at.find(Radios.SEND_BACKEND).isPresent() ? Radios.SEND_BACKEND : Radios.BACKEND;
      return unlessSender(at).or(() -> Idle.when(key, name -> !name.equals(backend)).reason(at));
    };
  }

  public static Idle unlessReceiving(String backend) {
    return at ->
        unlessListener(at)
            .or(() -> Idle.when(Radios.BACKEND, name -> !name.equals(backend)).reason(at));
  }

  /** For what only matters when one kind of radio does both. */
  public static Idle unlessBoth(String backend) {
    return at -> unlessSending(backend).reason(at).or(() -> unlessReceiving(backend).reason(at));
  }

  /** For a shared key that acts only if some node passes a test. */
  public static Idle unlessSomeNode(Predicate<Site> test, String reason) {
    return Idle.when(at -> nodes(at.config()).stream().map(at::at).noneMatch(test), reason);
  }

  private static List<NodeId> nodes(Config config) {
    return NodeId.all(config.get(LinkKeys.RELAYS));
  }

  /** Rules out a link from an end that never sends, or to one that never listens. */
  public static Optional<String> unlessPossiblePath(Site at) {
    List<NodeId> ends = at.nodes();
    return ends.size() < 2
        ? Optional.empty()
        : unlessSender(at.at(ends.get(0))).or(() -> unlessListener(at.at(ends.get(1))));
  }

  static Optional<String> unlessSender(Site at) {
    return Composition.of(at.config(), at.node()).sends()
        ? Optional.empty()
        : Optional.of("the " + at.node() + " does not send");
  }

  static Optional<String> unlessListener(Site at) {
    return Composition.of(at.config(), at.node()).listens()
        ? Optional.empty()
        : Optional.of("the " + at.node() + " does not listen");
  }
}
