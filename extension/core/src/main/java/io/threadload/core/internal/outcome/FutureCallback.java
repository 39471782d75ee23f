package io.threadload.core.internal.outcome;

import io.threadload.RejectedItemException;
import io.threadload.Undelivered;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;

/** Completes the future of a submitted item. */
public record FutureCallback(String pool, CompletableFuture<Void> future) implements ItemCallback {

    @Override
    public void handled() {
        future.complete(null);
    }

    @Override
    public boolean missed(Undelivered undelivered) {
        future.completeExceptionally(
                switch (undelivered.reason()) {
                    case FAILED -> Causes.printable(Objects.requireNonNull(undelivered.cause()));
                    case DROPPED -> new RejectedItemException(pool, RejectedItemException.Reason.FULL);
                    case NO_HANDLER -> new RejectedItemException(pool, RejectedItemException.Reason.NO_WORKERS);
                    case SHUT_DOWN -> shutDown().initCause(undelivered.cause());
                });
        return false;
    }

    @Override
    public void handedBack() {
        future.completeExceptionally(new CancellationException("The item was drained from pool '" + pool + "'"));
    }

    @Override
    public void abandoned() {
        future.completeExceptionally(shutDown());
    }

    @Override
    public void rolledBack() {
        future.completeExceptionally(new RejectedItemException(pool, RejectedItemException.Reason.ROLLED_BACK));
    }

    private RejectedItemException shutDown() {
        return new RejectedItemException(pool, RejectedItemException.Reason.SHUT_DOWN);
    }
}
