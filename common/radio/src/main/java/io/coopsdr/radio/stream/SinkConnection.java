package io.coopsdr.radio.stream;

import io.coopsdr.radio.stream.ZeroMqRadio.Sink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SelectableChannel;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** The connection to a flow graph's ZeroMQ sink block, for one thread at a time. */
final class SinkConnection {
  private static final int MAX_MESSAGE_BYTES = 16 << 20;

  private final ZContext context;
  private final String address;
  private final Sink sink;
  private Dialled dialled;
  private boolean requested;
  private @Nullable SelectableChannel suspect;

  /** A socket, and the TCP connection that JeroMQ's own thread last made for it. */
  private record Dialled(ZMQ.Socket socket, AtomicReference<@Nullable SelectableChannel> channel) {}

  SinkConnection(ZContext context, String address, Sink sink) {
    this.context = context;
    this.address = address;
    this.sink = sink;
    dialled = dial(context, address, sink);
  }

  private static Dialled dial(ZContext context, String address, Sink sink) {
    ZMQ.Socket socket =
        context.createSocket(
            switch (sink) {
              case PUSH -> SocketType.PULL;
              case PUB -> SocketType.SUB;
              case REP -> SocketType.REQ;
            });
    AtomicReference<@Nullable SelectableChannel> channel = new AtomicReference<>();
    socket.setEventHook(event -> channel.set(event.getValue()), ZMQ.EVENT_CONNECTED);
    socket.setRcvHWM(ZeroMqRadio.QUEUED_MESSAGES);
    socket.setMaxMsgSize(MAX_MESSAGE_BYTES);
    socket.setReceiveTimeOut(ZeroMqRadio.TIMEOUT_MILLIS);
    socket.setSendTimeOut(ZeroMqRadio.TIMEOUT_MILLIS);
    if (sink == Sink.PUB) {
      socket.subscribe(ZMQ.SUBSCRIPTION_ALL);
    }
    socket.connect(address);
    return new Dialled(socket, channel);
  }

  /** The next message, which is empty if none came for a while. */
  byte[] nextMessage() {
    ZMQ.Socket socket = dialled.socket();
    if (sink == Sink.REP && !requested) {
      requested =
          socket.send(
              ByteBuffer.allocate(4)
                  .order(ByteOrder.LITTLE_ENDIAN)
                  .putInt(ZeroMqRadio.MESSAGE_SAMPLES)
                  .array());
    }
    byte[] message = sink != Sink.REP || requested ? socket.recv() : null;
    while (message != null && socket.hasReceiveMore()) {
      message = socket.recv(); // A PUB Sink's key comes first, in a part of its own.
    }
    if (message == null) {
      return new byte[0];
    }
    requested = false;
    suspect = null;
    return message;
  }

  /**
   * JeroMQ 0.6 leaves a few new connections in a hundred out of its selector. Its handshake timer
   * is no cure, since a greeting that came at once has already stopped it. A sound connection is
   * out for a moment too, so it takes two sightings, with a wait for samples between them.
   */
  void redialIfUnpolled() throws IOException {
    SelectableChannel channel = dialled.channel().get();
    if (channel == null || !channel.isOpen() || channel.isRegistered()) {
      suspect = null;
    } else if (!channel.equals(suspect)) {
      suspect = channel;
    } else {
      // The socket closes in the background, and could still wake and take samples with it.
      channel.close();
      dialled.socket().close();
      dialled = dial(context, address, sink);
      requested = false;
    }
  }
}
