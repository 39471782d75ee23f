package io.threadload.core.internal.engine;

import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.settings.Settings;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The calls of {@code publishAsync} that wait in the {@link Backlog}. A call's stage can be cancelled only by taking its
 * entry out of the backlog, so a cancellation that succeeds proves that the item will not be handled.
 */
final class AsyncCalls {
    private final Backlog backlog;
    private final Refusals refusals;
    private final int limit;
    private final AtomicInteger waiting = new AtomicInteger();

    AsyncCalls(Settings settings, Backlog backlog, Refusals refusals) {
        this.backlog = backlog;
        this.refusals = refusals;
        this.limit = settings.capacity() > 0 ? settings.capacity() : Math.max(1, settings.maxThreads());
    }

    /** Has the entry wait, unless too many do. Hot keys can reach the limit, so there is as much again for the others. */
    CompletionStage<Void> add(@Nullable Object key, Object entry) {
        if (!countUpTo(limit) && !(backlog.hasRoomFor(key, entry) && countUpTo(2L * limit))) {
            return CompletableFuture.failedFuture(refusals.refuse(AdmitResult.FULL, 0));
        }
        WaitingCall call = new WaitingCall(key, entry);
        try {
            backlog.add(List.of(call));
        } catch (IllegalStateException e) {
            call.fail(e);
        }
        return call.stage;
    }

    private boolean countUpTo(long most) {
        return waiting.getAndUpdate(count -> count < most ? count + 1 : count) < most;
    }

    private final class WaitingCall extends WaitingEntry {
        final Acceptance stage = new Acceptance(this);

        WaitingCall(@Nullable Object key, Object entry) {
            super(key, entry);
        }

        @Override
        void answer(AdmitResult result) {
            stage.end(result == AdmitResult.ADMITTED ? null : refusals.refuse(result, 0));
        }

        @Override
        void fail(Throwable cause) {
            stage.end(cause);
        }
    }

    private final class Acceptance extends CompletableFuture<Void> {
        private final WaitingCall call;

        Acceptance(WaitingCall call) {
            this.call = call;
        }

        /** The call stops counting first, so that an action of its stage can make the next one. */
        void end(@Nullable Throwable failure) {
            waiting.decrementAndGet();
            if (failure == null) {
                complete(null);
            } else {
                super.completeExceptionally(failure);
            }
        }

        @Override
        public boolean cancel(boolean mayInterruptIfRunning) {
            return completeExceptionally(new CancellationException("The item was withdrawn")) || isCancelled();
        }

        /** This is how {@code orTimeout} ends a stage. */
        @Override
        public boolean completeExceptionally(Throwable failure) {
            Objects.requireNonNull(failure, "failure");
            return backlog.withdraw(call, () -> end(failure));
        }
    }
}
