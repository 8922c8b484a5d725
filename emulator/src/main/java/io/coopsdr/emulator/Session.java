package io.coopsdr.emulator;

import io.coopsdr.radio.wire.Message;
import io.coopsdr.radio.wire.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The server's end of one connection. Like the {@link Hub}, it runs on the one event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which is seen.
final class Session extends SimpleChannelInboundHandler<ByteBuf> {
  private static final long GREETING_SECONDS = 10;
  private static final long LINGER_SECONDS = 10;

  private final Hub hub;
  private final Channel channel;

  /** In reading mode. It grows only as bytes come, and no further than a message's limit. */
  private ByteBuffer inbound = ByteBuffer.allocate(0);

  private @Nullable Station station;
  private boolean refused;
  private long lateBursts;
  private long sentUpTo;
  private long doneUpTo;
  private boolean dropping;

  Session(Hub hub, Channel channel) {
    this.hub = hub;
    this.channel = channel;
    channel.eventLoop().schedule(this::closeIfUnknown, GREETING_SECONDS, TimeUnit.SECONDS);
  }

  private void closeIfUnknown() {
    if (station == null) {
      channel.close();
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
    if (refused) {
      return;
    }
    int needed = inbound.remaining() + bytes.readableBytes();
    if (needed > inbound.capacity()) {
      inbound = ByteBuffer.allocate(needed + needed / 2).put(inbound).flip();
    } else if (inbound.position() + needed > inbound.capacity()) {
      inbound.compact().flip();
    }
    int end = inbound.limit();
    inbound.limit(end + bytes.readableBytes());
    bytes.readBytes(inbound.array(), end, bytes.readableBytes());
    takeMessages();
  }

  /** Handles the messages that have come. While the burst queue is full, reading stops. */
  void takeMessages() {
    try {
      while (!refused && !isHeldBack()) {
        Message message =
            Wire.decode(inbound, station == null ? Wire.MAX_CONTROL_BYTES : Wire.MAX_BURST_BYTES);
        if (message == null) {
          break;
        }
        handle(message);
      }
    } catch (ProtocolException e) {
      refuse("it sent " + e.getMessage());
    }
    channel.config().setAutoRead(refused || !isHeldBack());
  }

  /** In lockstep the clock waits for this node, so waiting for the clock would be a deadlock. */
  private boolean isHeldBack() {
    return station != null && station.isFull() && !hub.isLockstep();
  }

  private void handle(Message message) throws ProtocolException {
    Station own = station;
    if (own == null && message instanceof Message.Hello hello) {
      hub.join(this, hello);
    } else if (own != null && message instanceof Message.Burst burst) {
      lateBursts += hub.offer(own, burst) ? 0 : 1;
    } else if (own != null && message instanceof Message.Done done) {
      doneUpTo = done.endSample();
      hub.stepIfAllDone();
    } else {
      throw new ProtocolException("a message out of turn");
    }
  }

  void welcome(Station own) {
    station = own;
    write(new Message.Welcome(hub.isLockstep(), own.encoding()));
  }

  /**
   * Sends the air's latest block. For a node that lags too far, the block is dropped, as a radio's
   * overrun drops it.
   *
   * @return true if this block is the first of a run of dropped ones
   */
  boolean deliver(Air air) {
    boolean wasDropping = dropping;
    dropping = !channel.isWritable();
    for (int a = 0; station != null && !dropping && a < station.antennas(); a++) {
      Message.Block block = air.block(station, a, lateBursts);
      sentUpTo = block.firstSample() + block.samples().count();
      write(block);
    }
    return dropping && !wasDropping && channel.isActive();
  }

  boolean isDone() {
    return doneUpTo == sentUpTo;
  }

  /** Says why, and closes once the node has had time to read that: a reset could overtake it. */
  void refuse(String reason) {
    refused = true;
    hub.leave(this, station, "was refused: " + reason);
    station = null;
    write(new Message.Refusal(reason));
    channel.config().setAutoRead(true);
    channel.eventLoop().schedule(() -> channel.close(), LINGER_SECONDS, TimeUnit.SECONDS);
  }

  /** Ends the connection in a way that lets the node come back. */
  void drop(String why) {
    hub.leave(this, station, why);
    station = null;
    refused = true;
    channel.close();
  }

  private void write(Message message) {
    ByteBuffer[] parts = Wire.encode(message);
    ByteBuf bytes = channel.alloc().ioBuffer(parts[0].remaining() + parts[1].remaining());
    channel
        .writeAndFlush(bytes.writeBytes(parts[0]).writeBytes(parts[1]))
        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (station != null) {
      drop(inbound.hasRemaining() ? "was cut off in mid-message" : "has left");
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      channel.close();
    } else {
      hub.fail(cause);
    }
  }
}
