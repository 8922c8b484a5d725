package io.coopsdr.phy.internal;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/** Results that workers finish in any order, handed on in the order in which they were added. */
public final class InOrder<T> {
  private final Queue<CompletableFuture<T>> results = new ArrayDeque<>();
  private final Consumer<T> listener;

  public InOrder(Consumer<T> listener) {
    this.listener = listener;
  }

  /** Waits for a result. A worker's failure is thrown as it would be without workers. */
  public static <T> T await(CompletableFuture<T> result) {
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  public void add(T result) {
    addPending(CompletableFuture.completedFuture(result));
  }

  public void addPending(CompletableFuture<T> result) {
    results.add(result);
    deliverReady();
  }

  /** Hands on what it can without waiting. */
  public void deliverReady() {
    while (!results.isEmpty() && results.element().isDone()) {
      listener.accept(await(results.remove()));
    }
  }

  public void deliverAll() {
    while (!results.isEmpty()) {
      listener.accept(await(results.remove()));
    }
  }
}
