package io.coopsdr.phy.internal;

import io.coopsdr.phy.Workers;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Spare decoders, each with its own memory, on which workers decode a frame at a time. Their number
 * bounds the memory, and how far the search runs ahead.
 *
 * @param <D> a decoder, whose results must not depend on its earlier frames
 */
public final class DecoderPool<D> {
  private final Workers workers;
  private final Supplier<D> factory;
  private final Semaphore room;

  /** The last one used is taken first, since the cache still has it. */
  private final ConcurrentLinkedDeque<D> idle = new ConcurrentLinkedDeque<>();

  public DecoderPool(Workers workers, Supplier<D> factory) {
    this.workers = workers;
    this.factory = factory;
    // As many frames wait as are being decoded, so that no worker waits for the search.
    room = new Semaphore(2 * workers.count());
    idle.push(factory.get());
  }

  /** Waits for a decoder, loads it on the caller's thread, and leaves the rest to a worker. */
  public <T> CompletableFuture<T> submit(Consumer<D> load, Function<D, T> decode) {
    room.acquireUninterruptibly();
    D spare = idle.poll();
    D decoder = spare != null ? spare : factory.get();
    load.accept(decoder);
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            T result = decode.apply(decoder);
            idle.push(decoder);
            return result;
          } finally {
            room.release();
          }
        },
        workers::execute);
  }
}
