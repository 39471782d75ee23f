package io.threadload.core.internal.container;

import io.threadload.Undelivered;
import io.threadload.core.internal.container.call.Beans;
import io.threadload.core.internal.container.monitor.Meters;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.worker.ThreadSource;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** What differs between containers, apart from how they are scanned. */
public interface Platform {
    /** The application's class loader. */
    ClassLoader classLoader();

    Beans beans();

    /** Whether workers may run yet. Until then pools accept items, and {@link Pools#startInjected()} must follow. */
    default boolean isReady() {
        return true;
    }

    /** Daemons, so that the container's shutdown hook runs when {@code main} returns. Asked when a pool starts. */
    default ThreadSource platformThreads() {
        return ThreadSource.daemons(classLoader());
    }

    default ThreadSource virtualThreads() {
        return ThreadSource.virtual(classLoader());
    }

    /** Empty if nothing observes the pool's {@link Undelivered} events. */
    Optional<Observers> observers(String pool);

    /** Called once for each pool, before anyone else can use it. */
    default void created(String pool, ManagedPool managed) {}

    /** The application's bean of that type with the default qualifier, if it has exactly one. */
    Optional<?> bean(Class<?> type);

    /** Like {@link #bean}, with the qualifier {@code @Pool(pool)}. */
    Optional<?> poolBean(Class<?> type, String pool);

    /** Like {@link #bean}, with the qualifier {@code @Named(name)}. */
    Optional<?> namedBean(Class<?> type, String name);

    /** Looks up the pool's {@link Comparator} bean, when it is first needed. */
    Object comparator(String pool);

    /** Why the platform cannot carry a publisher's context, with the fix; empty if it can. */
    Optional<String> contextObstacle();

    /** See {@link PoolSpec#contexts()}. */
    Supplier<Executor> contexts();

    /** Whether {@link #meters()} has a registry to give. */
    boolean hasMeters();

    /** Asked once, when the application has started. */
    Meters meters();
}
