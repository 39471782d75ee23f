package io.threadload.core.internal.container;

import io.threadload.core.internal.assembly.Assembly;
import io.threadload.core.internal.container.call.Handlers;
import io.threadload.core.internal.container.definition.DeclaredPool;
import io.threadload.core.internal.container.definition.Role;
import io.threadload.core.internal.container.monitor.Meters;
import io.threadload.core.internal.container.monitor.PoolMeters;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.QueueKind;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.transaction.TransactionServices;
import io.threadload.core.internal.transaction.Transactions;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.core.internal.worker.ThreadSource;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One checked pool of an application. It is made and started when it is first needed. */
final class DeployedPool {
    private final DeclaredPool definition;
    private final Plan plan;
    private final Platform platform;
    private final TransactionServices transactions;
    private final Handlers factory;
    private final List<HandlerDefinition> handlers;
    private final List<HandlerDefinition> readers;
    private final List<HandlerDefinition> loaders;
    private final PoolMeters meters = new PoolMeters();
    private volatile @Nullable ManagedPool managed;
    /** The thread that made the pool, until the workers are started. It is the one that will start them. */
    private volatile @Nullable Thread booting;

    DeployedPool(
            DeclaredPool definition,
            Plan plan,
            Platform platform,
            TransactionServices transactions,
            Mistakes mistakes) {
        this.definition = definition;
        this.plan = plan;
        this.platform = platform;
        this.transactions = transactions;
        this.factory = new Handlers(definition, plan.settings(), platform.beans(), mistakes);
        this.handlers = factory.of(Role.EXEC);
        this.readers = factory.of(Role.READ);
        this.loaders = factory.of(Role.LOAD);
        Assembly.check(plan.settings(), handlers, mistakes);
    }

    /** It calls no bean of the application, since the caller may be in the middle of constructing one. */
    synchronized ManagedPool open() {
        ManagedPool opened = managed;
        if (opened == null) {
            opened = plan.maker().apply(spec());
            platform.created(definition.name(), opened);
            managed = opened;
            booting = Thread.currentThread();
        }
        if (booting != null && platform.isReady()) {
            booting = null;
            opened.start();
        }
        return opened;
    }

    Optional<ManagedPool> opened() {
        return Optional.ofNullable(managed);
    }

    Settings settings() {
        return plan.settings();
    }

    void register(Meters registry) {
        meters.register(definition.name(), open(), registry);
    }

    private PoolSpec spec() {
        Settings settings = plan.settings();
        return new PoolSpec(
                settings,
                handlers,
                readers,
                loaders,
                guarded(settings.get(Setting.VIRTUAL_THREADS) ? platform.virtualThreads() : platform.platformThreads()),
                comparator(),
                platform.observers(definition.name())
                        .map(observers -> new UndeliveredListener(observers, platform.beans(), transactions))
                        .orElse(null),
                settings.get(Setting.PROPAGATE_CONTEXT) ? contexts() : null,
                platform.hasMeters() ? meters : null,
                watchedTransactions());
    }

    /** Before the platform is ready, only a publish that depends on the transaction manager may start it. */
    private @Nullable Supplier<Optional<Transactions>> watchedTransactions() {
        if (!Assembly.watchesTransactions(settings())) {
            return null;
        } else if (platform.isReady()) {
            return Assembly.transactions(settings(), transactions.transactions());
        }
        Supplier<Optional<Transactions>> found = new Lazy<>(() -> {
            Supplier<Optional<Transactions>> late = Assembly.transactions(settings(), transactions.transactions());
            return late == null ? Optional.empty() : late.get();
        });
        return settings().get(Setting.AFTER_COMMIT) ? found : () -> platform.isReady() ? found.get() : Optional.empty();
    }

    /** Before the platform is ready there is no request, and so no context to carry. */
    private Supplier<Executor> contexts() {
        Supplier<Supplier<Executor>> service = new Lazy<>(platform::contexts);
        return () -> platform.isReady() ? service.get().get() : Runnable::run;
    }

    /** The bean is looked up at the first comparison, so that it may itself inject the pool. */
    @SuppressWarnings("unchecked") // The validator has checked the bean's type against the items'.
    private @Nullable Comparator<Object> comparator() {
        if (definition.comparators().isEmpty() || plan.settings().get(Setting.QUEUE) != QueueKind.PRIORITY) {
            return null;
        }
        Supplier<Object> bean = new Lazy<>(() -> platform.comparator(definition.name()));
        return (one, other) -> ((Comparator<Object>) bean.get()).compare(one, other);
    }

    private ThreadSource guarded(ThreadSource threads) {
        return new ThreadSource() {
            @Override
            public Thread newThread(String name, Runnable body) {
                return threads.newThread(name, body);
            }

            @Override
            public boolean callerBlocksWorkers() {
                return Thread.currentThread().equals(booting) || factory.callerBlocksWorkers();
            }
        };
    }
}
