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
 * is bounded, and so is their memory.
 *
 * @param <D> a decoder, whose results must not depend on its earlier frames
 */
public final class DecoderPool<D> {
  /** Enough that no worker runs dry while the caller decodes a frame. */
  private static final int WAITING_FRAMES = 4;

  private final Workers workers;
  private final Supplier<D> factory;
  private final Semaphore room;

  /** The last one used is taken first, since the cache still has it. */
  private final ConcurrentLinkedDeque<D> idle = new ConcurrentLinkedDeque<>();

  public DecoderPool(Workers workers, Supplier<D> factory) {
    this.workers = workers;
    this.factory = factory;
    room = new Semaphore(workers.count() + WAITING_FRAMES);
    idle.push(factory.get());
  }

  /**
   * Loads a decoder on the caller's thread, and leaves the rest to a worker unless they all have
   * enough to do.
   */
  public <T> CompletableFuture<T> submit(Consumer<D> load, Function<D, T> decode) {
    boolean queued = room.tryAcquire();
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
            room.release(queued ? 1 : 0);
          }
        },
        queued ? workers::execute : Runnable::run);
  }
}
