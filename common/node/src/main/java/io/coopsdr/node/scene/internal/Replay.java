package io.coopsdr.node.scene.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.channel.Paths;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The recorded channels that one emulated link plays, one for each frame and round again. A relay's
 * play on its link to the destination. The source's play on its own links, or on any link whose own
 * table names the file.
 */
public final class Replay {
  private static final int FILES_KEPT = 4;

  /**
   * A sweep asks for each link of each run, so the latest files are kept while they are unchanged.
   */
  private static final Map<List<Object>, RecordedChannels> READ = new LinkedHashMap<>();

  private final RecordedChannels recorded;
  private final int sender;
  private final ChannelKeys.ReplayLevel level;

  /** Where in the file this link starts, as a share of its length. */
  private final double offset;

  /** The share of the file that lies between this link's start and the next one's. */
  private final double room;

  private Replay(
      RecordedChannels recorded,
      int sender,
      ChannelKeys.ReplayLevel level,
      double offset,
      double room) {
    this.level = level;
    this.recorded = recorded;
    this.sender = sender;
    this.offset = offset;
    this.room = room;
  }

  /** Empty for a link that keeps its model. */
  public static Optional<Replay> of(Config config, NodeId from, NodeId to) {
    Path file = fileOf(config, from, to).orElse(null);
    if (file == null) {
      return Optional.empty();
    }
    RecordedChannels recorded = read(file);
    ChannelKeys.ReplayLevel level = config.get(ChannelKeys.REPLAY_LEVEL, from, to);
    if (isOfSource(recorded)) {
      // Links that share a recording start far apart in it, so as not to fade together.
      List<List<NodeId>> sharing = links(config, file);
      double room = 1.0 / Math.max(1, sharing.size());
      return Optional.of(
          new Replay(
              recorded, 0, level, Math.max(0, sharing.indexOf(List.of(from, to))) * room, room));
    } else if (!recorded.senders().contains(from.index())) {
      throw new BadInputException(
          "%s has no channel of %s, only of relays %s; lower link.relays, or set %s = \"\" to model that link"
              .formatted(
                  file, from, recorded.senders(), ChannelKeys.REPLAY.nameFor(from + "-" + to)));
    }
    return Optional.of(new Replay(recorded, from.index(), level, 0, 1));
  }

  /**
   * Whether this is the first hop of a relay whose second hop is replayed. The frames that the
   * relay missed are silent in the file, and a model would lose its own on top. So the hop is
   * clean, unless its own table sets something.
   */
  public static boolean isMadeClean(Config config, NodeId from, NodeId to) {
    if (!from.equals(NodeId.SOURCE) || !to.isRelay()) {
      return false;
    }
    return fileOf(config, to, NodeId.DESTINATION)
            .filter(file -> !isOfSource(read(file)))
            .isPresent()
        && config.given().keySet().stream()
            .noneMatch(name -> name.matches("channel\\.source-(relays|" + to + ")\\..*"));
  }

  /** The file that plays on a link. */
  private static Optional<Path> fileOf(Config config, NodeId from, NodeId to) {
    return config
        .find(ChannelKeys.REPLAY, from, to)
        .filter(file -> ChannelKeys.exists(config, from, to))
        .filter(
            file ->
                isOfSource(read(file))
                    ? from.equals(NodeId.SOURCE)
                        || !config.find(ChannelKeys.REPLAY).equals(Optional.of(file))
                    : from.isRelay() && to.equals(NodeId.DESTINATION));
  }

  private static boolean isOfSource(RecordedChannels recorded) {
    return recorded.senders().equals(List.of(0));
  }

  private static List<List<NodeId>> links(Config config) {
    List<NodeId> nodes = Radios.nodesOn(config, "emulator");
    return nodes.stream().flatMap(from -> nodes.stream().map(to -> List.of(from, to))).toList();
  }

  private static List<List<NodeId>> links(Config config, Path file) {
    return links(config).stream()
        .filter(link -> fileOf(config, link.get(0), link.get(1)).equals(Optional.of(file)))
        .toList();
  }

  private static synchronized RecordedChannels read(Path path) {
    File file = path.toFile();
    List<Object> state = List.of(path.toAbsolutePath(), file.length(), file.lastModified());
    RecordedChannels recorded = READ.computeIfAbsent(state, key -> new RecordedChannels(path));
    if (READ.size() > FILES_KEPT) {
      READ.remove(READ.keySet().iterator().next());
    }
    return recorded;
  }

  /** What each file in use plays and lacks. Refuses a file that cannot play. */
  public static List<String> describe(Config config) {
    return linksByFile(config).entrySet().stream()
        .map(
            use ->
                "%s plays %d frames in a loop on %s. %s"
                    .formatted(
                        use.getKey().getFileName(),
                        read(use.getKey()).frames(),
                        String.join(" and ", use.getValue()),
                        lacks(use.getKey())))
        .toList();
  }

  /** A sentence for each file in use. */
  public static List<String> lacks(Config config) {
    return linksByFile(config).keySet().stream().map(Replay::lacks).toList();
  }

  private static String lacks(Path file) {
    return "The replay of %s lacks %s."
        .formatted(file.getFileName(), String.join("; ", read(file).lacks()));
  }

  private static Map<Path, List<String>> linksByFile(Config config) {
    Map<Path, List<String>> uses = new LinkedHashMap<>();
    for (List<NodeId> link : links(config)) {
      NodeId from = link.get(0), to = link.get(1);
      if (of(config, from, to).isPresent()) {
        uses.computeIfAbsent(fileOf(config, from, to).orElseThrow(), file -> new ArrayList<>())
            .add(from + "-" + to);
      }
    }
    return uses;
  }

  /** Whether the file tells the SNR. */
  public boolean hasLevel() {
    return recorded.hasSnr();
  }

  /** Whether the link has the SNR that was measured, whatever {@code channel.snr} says. */
  public boolean keepsLevel() {
    return hasLevel() && level == ChannelKeys.ReplayLevel.RECORDED;
  }

  /**
   * What takes the place of the link's {@code channel.snr}. The recorded relays keep their ratios,
   * and their total power is then shared among the relays that this link has.
   */
  public double snrDb(double modelDb) {
    List<Integer> senders = recorded.senders();
    double total = senders.stream().mapToDouble(recorded::meanPower).sum();
    int relays = Math.max(1, senders.get(senders.size() - 1));
    return 10 * Math.log10(recorded.meanPower(sender) * relays / total)
        + (keepsLevel() ? 10 * Math.log10(total) : modelDb);
  }

  /**
   * A frame's channel at a mean power of 1; empty for silence. An antenna that the file lacks gets
   * another stretch of it.
   */
  public Optional<Paths> at(long frame, int antenna) {
    int round = antenna / recorded.antennas();
    double start = offset + room * Integer.toUnsignedLong(Integer.reverse(round)) / 0x1p32;
    int index = Math.floorMod(frame + Math.round(start * recorded.frames()), recorded.frames());
    return recorded
        .at(sender, antenna % recorded.antennas(), index)
        .map(paths -> paths.scaled(1 / Math.sqrt(recorded.meanPower(sender))));
  }
}
