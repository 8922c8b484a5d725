package io.coopsdr.node.link.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The two streams between the ends, through restarts. An end takes the other's session for its peer
 * once that echoes its own. If it then hears another, it drops both streams and draws a new
 * session, so that the other end does the same. Bytes pass only between peers.
 */
final class Connection {
  private static final int REMEMBERED_PEERS = 16;

  private final List<PacketPort> ports;
  private final SplittableRandom random;
  private final Deque<Integer> pastPeers = new ArrayDeque<>();
  private Outbox outbox;
  private Inbox inbox;
  private int session;
  private int echo;
  private boolean established;
  private boolean closing;
  private boolean peerClosing;
  private int number;
  private long framesSent;
  private long framesArrived;
  private long framesLost;
  private long framesReceived;
  private long restarts;

  Connection(List<PacketPort> ports, SplittableRandom random) {
    this.ports = ports;
    this.random = random;
    outbox = new Outbox(ports);
    inbox = new Inbox(ports);
    session = random.nextInt() | 1;
  }

  /**
   * Takes a frame whose sender had heard all that it would of turns up to {@code settledTurn}, and
   * tells whether it came from the peer.
   */
  boolean take(Frame frame, int settledTurn) throws IOException {
    Cargo cargo = frame.cargo();
    if (pastPeers.contains(cargo.session()) && cargo.echo() != session) {
      return false;
    } else if (established && cargo.session() != echo) {
      startOver();
    }
    echo = cargo.session();
    if (cargo.echo() != session) {
      return false;
    }
    established = true;
    peerClosing = cargo.closing();
    Outbox.Outcome outcome = outbox.acknowledge(cargo.ack(), settledTurn);
    framesArrived += outcome.arrived();
    framesLost += outcome.lost();
    framesReceived += cargo.chunks().isEmpty() ? 0 : 1;
    inbox.take(frame.route(), cargo.chunks());
    deliver();
    return true;
  }

  /** Offers the ports what they had no room for. */
  void deliver() throws IOException {
    if (!inbox.deliver()) {
      startOver();
    }
  }

  private void startOver() throws IOException {
    pastPeers.add(echo);
    if (pastPeers.size() > REMEMBERED_PEERS) {
      pastPeers.remove();
    }
    session = random.nextInt() | 1;
    established = false;
    peerClosing = false;
    outbox = new Outbox(ports);
    inbox = new Inbox(ports);
    restarts++;
    for (PacketPort port : ports) {
      port.peerRestarted();
    }
  }

  /** The number of the frame that the next {@link #fill} is for. */
  int nextNumber() {
    return number;
  }

  /** The length of a cargo without data. */
  int emptyBytes(int turn) {
    return Cargo.FIXED_BYTES + inbox.ack(turn).bytes();
  }

  /** The cargo of the next frame, with as much data as fits in {@code roomBytes}. */
  Cargo fill(int turn, int roomBytes) throws IOException {
    Ack ack = inbox.ack(turn);
    int room = established ? roomBytes - Cargo.FIXED_BYTES - ack.bytes() : 0;
    List<Cargo.Chunk> chunks = outbox.fill(number, turn, room);
    number = (number + 1) % Route.NUMBERS;
    framesSent += chunks.isEmpty() ? 0 : 1;
    return new Cargo(session, echo, closing, ack, chunks);
  }

  long backlogBytes() {
    return established ? outbox.backlogBytes() : 0;
  }

  boolean isEstablished() {
    return established;
  }

  /** From now on the frames say that this end is leaving. */
  void close() {
    closing = true;
  }

  boolean isPeerClosing() {
    return peerClosing;
  }

  /** Rises whenever data arrives at either end, as far as this one knows. */
  long progress() {
    return framesArrived + framesReceived;
  }

  void report(ObjectNode status) {
    status.put("frames_sent", framesSent).put("frames_acknowledged", framesArrived);
    status.put("retransmissions", framesLost).put("frames_delivered", framesReceived);
    status.put("peer_restarts", restarts);
  }
}
