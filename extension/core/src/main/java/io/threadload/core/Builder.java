package io.threadload.core;

import io.threadload.Undelivered;
import io.threadload.core.internal.assembly.Assembly;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.engine.ShutdownCoordinator;
import io.threadload.core.internal.logging.Mdc;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.PoolName;
import io.threadload.core.internal.settings.QueueKind;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Values;
import io.threadload.core.internal.settings.Written;
import io.threadload.core.internal.transaction.TransactionServices;
import io.threadload.core.internal.transaction.Transactions;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.core.internal.worker.JvmKeepAlive;
import io.threadload.core.internal.worker.ThreadSource;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What all builders share. A builder is for one thread. Nothing is checked before {@code start}, which lists every mistake
 * at once.
 *
 * @param <B> the builder itself
 */
public abstract sealed class Builder<B extends Builder<B>> permits ExecutorBuilder, HandlersBuilder {
    final String name;
    final Map<String, Written> written = new LinkedHashMap<>();
    final Map<String, Object> values = new LinkedHashMap<>();

    @Nullable
    Comparator<Object> comparator;

    private @Nullable ThreadFactory threadFactory;
    private @Nullable Consumer<Undelivered> listener;
    private @Nullable Transactions transactions;

    Builder(String name) {
        this.name = Objects.requireNonNull(name, "name");
    }

    /**
     * Sets any setting by its key, as in {@code set("overflow", "reject")}. The value is read from its string form, unless
     * a kind asks for an object of its type, as {@code jdbc.datasource} does.
     */
    public final B set(String key, Object value) {
        // A kind's own keys, such as kafka.client.id, are passed on as they are.
        String plainKey = key.contains(".") ? Values.trim(key) : Values.word(key);
        written.put(plainKey, new Written("threadload." + name + "." + plainKey, value.toString(), false));
        values.put(plainKey, value);
        return self();
    }

    /** Sets {@code threads}. */
    public final B threads(int threads) {
        return set(Setting.THREADS.key(), threads);
    }

    /** Sets {@code capacity}. */
    public final B capacity(int capacity) {
        return set(Setting.CAPACITY.key(), capacity);
    }

    /** Takes threads from this factory, with the names that it gives them. */
    public final B threadFactory(ThreadFactory factory) {
        this.threadFactory = Objects.requireNonNull(factory, "factory");
        return self();
    }

    /** Reports undelivered items to this listener instead of the log. Several threads may call it at once. */
    public final B onUndelivered(Consumer<Undelivered> listener) {
        this.listener = Objects.requireNonNull(listener, "listener");
        return self();
    }

    /**
     * Sets the JTA {@code TransactionManager} or {@code TransactionSynchronizationRegistry} for {@code after-commit} and {@code type=jdbc}.
     *
     * Narayana's, and a server's, are found without this. The parameter is an object so that JTA stays optional.
     *
     * @throws IllegalArgumentException if it is neither
     */
    public final B transactionManager(Object manager) {
        this.transactions = Transactions.of(Objects.requireNonNull(manager, "manager"))
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                manager.getClass().getName()
                                        + " is neither a jakarta.transaction.TransactionManager nor a TransactionSynchronizationRegistry"));
        return self();
    }

    @SuppressWarnings("unchecked") // Each permitted subclass names itself as B.
    final B self() {
        return (B) this;
    }

    /** Raises the mistakes, if there are any, and otherwise starts the pool and returns its facade. */
    final Object launch(
            Settings settings,
            List<HandlerDefinition> handlers,
            List<HandlerDefinition> readers,
            List<HandlerDefinition> loaders,
            Mistakes mistakes,
            Function<PoolSpec, ManagedPool> assembly) {
        PoolName.mistake(name).ifPresent(mistakes::error);
        Assembly.check(settings, handlers, mistakes);
        for (Setting<Boolean> setting : List.of(Setting.REQUEST_SCOPE, Setting.PROPAGATE_CONTEXT)) {
            // The MDC is the only context that plain Java has.
            if (settings.get(setting) && (setting == Setting.REQUEST_SCOPE || !Mdc.isAvailable())) {
                mistakes.error(settings.describe(setting) + " needs a container: remove it, or inject the pool");
            }
        }
        if (threadFactory != null && settings.get(Setting.VIRTUAL_THREADS)) {
            mistakes.error(settings.describe(Setting.VIRTUAL_THREADS) + " does not go with a thread factory: drop one");
        }
        if (comparator != null && settings.get(Setting.QUEUE) != QueueKind.PRIORITY) {
            mistakes.error("A comparator needs queue=priority, but " + settings.describe(Setting.QUEUE));
        }
        mistakes.raise(IllegalArgumentException::new);
        ManagedPool pool = assembly.apply(new PoolSpec(
                settings,
                handlers,
                readers,
                loaders,
                new JvmKeepAlive(name, threadSource(settings)),
                comparator,
                listener,
                settings.get(Setting.PROPAGATE_CONTEXT) ? () -> Runnable::run : null,
                null,
                Assembly.watchesTransactions(settings)
                        ? Assembly.transactions(
                                settings,
                                findTransactions(
                                        settings.get(Setting.AFTER_COMMIT)
                                                ? TransactionServices::transactions
                                                : TransactionServices::transactionsOnClassPath))
                        : null));
        try {
            pool.verify();
            pool.start();
        } catch (RuntimeException | Error e) {
            ShutdownCoordinator.within(Duration.ZERO, pool.participants());
            throw e;
        }
        return pool.facade();
    }

    final Optional<Transactions> findTransactions(Function<TransactionServices, Optional<Transactions>> search) {
        if (transactions != null) {
            return Optional.of(transactions);
        }
        return search.apply(new TransactionServices(callersLoader(), type -> Optional.empty()));
    }

    static ClassLoader callersLoader() {
        return Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), Builder.class.getClassLoader());
    }

    private ThreadSource threadSource(Settings settings) {
        ThreadFactory factory = threadFactory;
        if (factory != null) {
            return (threadName, body) -> factory.newThread(body);
        }
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        return settings.get(Setting.VIRTUAL_THREADS) ? ThreadSource.virtual(loader) : ThreadSource.platform(loader);
    }
}
