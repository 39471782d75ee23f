package io.threadload.core.internal.engine;

import io.threadload.Undelivered;
import io.threadload.core.internal.call.Timings;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.transaction.Transactions;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.core.internal.worker.ThreadSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that is needed to make a pool of any shape.
 *
 * @param handlers for an executor, exactly one, which runs the {@link Runnable} that it gets
 * @param readers for streams only; a stream goes to the first whose type it has
 * @param loaders for streams only
 * @param comparator for a priority queue; without one, items must be {@link Comparable}
 * @param listener gets what is undelivered; without one, it is logged
 * @param contexts called by the publisher; the executor that it returns runs a call in place, in the captured context
 * @param timings without it, nothing is timed
 * @param transactions asked by publishers, for {@code after-commit} and its warning; null where neither can apply
 */
public record PoolSpec(
        Settings settings,
        List<HandlerDefinition> handlers,
        List<HandlerDefinition> readers,
        List<HandlerDefinition> loaders,
        ThreadSource threads,
        @Nullable Comparator<Object> comparator,
        @Nullable Consumer<Undelivered> listener,
        @Nullable Supplier<Executor> contexts,
        @Nullable Timings timings,
        @Nullable Supplier<Optional<Transactions>> transactions) {

    public PoolSpec withContexts(Settings settings, Supplier<Executor> contexts) {
        return new PoolSpec(
                settings, handlers, readers, loaders, threads, comparator, listener, contexts, timings, transactions);
    }

    public PoolSpec withoutTransactions() {
        return new PoolSpec(
                settings, handlers, readers, loaders, threads, comparator, listener, contexts, timings, null);
    }

    /** The specification of a pool that works for this one: it shares only the source of threads. */
    public PoolSpec child(Settings settings, HandlerDefinition handler) {
        return new PoolSpec(settings, List.of(handler), List.of(), List.of(), threads, null, null, null, null, null);
    }
}
