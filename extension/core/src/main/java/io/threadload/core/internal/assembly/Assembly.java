package io.threadload.core.internal.assembly;

import io.threadload.core.internal.engine.Engine;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.executor.ExecutorFacade;
import io.threadload.core.internal.outcome.FailureLog;
import io.threadload.core.internal.settings.AfterFailure;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.QueueKind;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.streams.StreamsFacade;
import io.threadload.core.internal.transaction.Transactions;
import io.threadload.core.internal.worker.HandlerDefinition;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one place that knows every built-in shape. */
public final class Assembly {
    private Assembly() {}

    /** A pool that accepts items at once, and handles them from {@link ManagedPool#start()} on. */
    public static ManagedPool create(PoolSpec spec) {
        return switch (spec.settings().shape()) {
            case POOL, DISRUPTOR -> new Engine(spec);
            case EXECUTOR -> new ExecutorFacade(spec);
            case STREAMS -> new StreamsFacade<>(spec);
            case TRANSPORT -> throw new IllegalArgumentException("A kind from the SPI makes its own pools");
        };
    }

    /** Whether the pool has a use for the transaction manager: for {@code after-commit}, or to warn that it is unset. */
    public static boolean watchesTransactions(Settings settings) {
        return Setting.AFTER_COMMIT.appliesTo(settings.shape())
                && (settings.get(Setting.AFTER_COMMIT)
                        || settings.written(Setting.AFTER_COMMIT).isEmpty());
    }

    /** The value for {@link PoolSpec#transactions()}, given what a look-up has found. */
    public static @Nullable Supplier<Optional<Transactions>> transactions(
            Settings settings, Optional<Transactions> found) {
        if (found.isEmpty() && settings.get(Setting.AFTER_COMMIT)) {
            new FailureLog(settings.name())
                    .advise(settings.describe(Setting.AFTER_COMMIT) + " has no effect, because no JTA transaction"
                            + " manager was found: add one, or remove the setting");
        }
        return found.isEmpty() ? null : () -> found;
    }

    /** Finds settings that do not go with the handlers. */
    public static void check(Settings settings, List<HandlerDefinition> handlers, Mistakes mistakes) {
        for (HandlerDefinition handler : handlers) {
            if (handler.batched() && settings.get(Setting.QUEUE) == QueueKind.HANDOFF) {
                mistakes.error(handler.label() + " takes a Batch, but " + settings.describe(Setting.QUEUE)
                        + " has no buffer to fill one from: use another queue, or take single items");
            }
            if (handler.batched() && settings.get(Setting.PROPAGATE_CONTEXT)) {
                mistakes.error(handler.label() + " takes a Batch, whose items can have different publishers, but "
                        + settings.describe(Setting.PROPAGATE_CONTEXT) + ": set threadload." + settings.name()
                        + ".propagate-context=false, or take single items");
            }
        }
        if (settings.get(Setting.AFTER_FAILURE) == AfterFailure.SKIP
                && handlers.stream().map(HandlerDefinition::priority).distinct().count() == 1) {
            settings.own(Setting.AFTER_FAILURE)
                    .ifPresent(written -> mistakes.warning(
                            written + " has no effect, because no handler has a later priority than another"));
        }
        if (handlers.stream().noneMatch(HandlerDefinition::batched)) {
            for (Setting<?> setting : List.of(Setting.BATCH_SIZE, Setting.BATCH_WAIT, Setting.BATCH_FAILURE)) {
                settings.own(setting)
                        .ifPresent(written ->
                                mistakes.warning(written + " has no effect, because no handler takes a Batch"));
            }
        }
    }
}
