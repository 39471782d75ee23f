package io.threadload.core.internal.kind;

import io.threadload.RejectedItemException;
import io.threadload.RejectedItemException.Reason;
import io.threadload.core.internal.engine.Producer;
import io.threadload.spi.Transport;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Sends on the publisher's thread, and counts the items when the transport has confirmed them. Nothing waits in memory
 * here, so a shutdown has nothing to wait for: a send that passed the gate just before it closed still reaches the medium.
 */
final class DirectSender<M> {
    private final String pool;
    private final Transport<M> transport;
    private final Producer gate;
    private final LongAdder sent = new LongAdder();

    DirectSender(String pool, Transport<M> transport, Producer gate) {
        this.pool = pool;
        this.transport = transport;
        this.gate = gate;
    }

    /** The stage completes when the item has been confirmed and counted. */
    CompletionStage<Void> send(@Nullable Object key, Object item) {
        M message = transport.encode(key, Objects.requireNonNull(item, "item"));
        return send(1, () -> transport.send(message));
    }

    /** If one item cannot be encoded, none is sent. */
    void sendAll(Collection<?> items) {
        List<M> messages = new ArrayList<>(items.size());
        items.forEach(item -> messages.add(transport.encode(null, Objects.requireNonNull(item, "item"))));
        if (!messages.isEmpty()) {
            var unused = send(messages.size(), () -> transport.sendAll(messages));
        }
    }

    private CompletionStage<Void> send(int count, Callable<CompletionStage<?>> sending) {
        gate.requireOpen();
        CompletionStage<?> confirmed;
        try {
            confirmed = sending.call();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            gate.refusals.count(Reason.INTERRUPTED, 1);
            throw new RejectedItemException(pool, Reason.INTERRUPTED);
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException("Pool '" + pool + "' could not send: " + e, e);
        }
        CompletableFuture<Void> counted = new CompletableFuture<>();
        var unused = confirmed.whenComplete((done, failure) -> {
            Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
            if (failure == null) {
                sent.add(count);
                counted.complete(null);
            } else {
                if (cause instanceof RejectedItemException refusal) {
                    gate.refusals.count(refusal.reason(), count);
                }
                counted.completeExceptionally(cause == null ? failure : cause);
            }
        });
        return counted;
    }

    long sent() {
        return sent.sum();
    }
}
