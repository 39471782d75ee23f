package io.threadload.cdi.internal;

import io.threadload.cdi.internal.vendor.Vendor;
import io.threadload.cdi.internal.vendor.WeldEventLock;
import io.threadload.core.internal.container.Pools;
import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Shutdown;
import jakarta.enterprise.event.Startup;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import java.lang.annotation.Annotation;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Starts and drains an application's pools as its modules start and stop.
 *
 * <p>A server announces each module's start and end by itself, and WildFly does so on several threads at once. A WAR's own
 * pools start and drain with it. The application's pools start with the first WAR and drain with the last, because only a
 * WAR is told of its end while enterprise beans and resources still work. Without a WAR, any module will do. But no WAR
 * goes before the items that it handles for others: it drains all. The monitor guards {@code running} and {@code leaving}
 * alone, and is not held during a drain.
 */
final class ModuleLifecycle implements Vendor.Drain {
    private static final int FIRST = Integer.MIN_VALUE;
    /** After the application's own observers. */
    private static final int LAST = Integer.MAX_VALUE;

    /** The wait for a module's observers has a limit, because one that throws keeps this class's own from being called. */
    private static final Duration OBSERVERS_LIMIT = Duration.ofMinutes(1);

    private final Modules modules;
    private final Vendor vendor;
    private final WeldEventLock eventLock;
    private final Set<EeModule> running = new HashSet<>();
    private final Set<EeModule> leaving = new HashSet<>();
    private volatile Map<PoolGroup, Pools> pools = Map.of();

    ModuleLifecycle(Modules modules, Vendor vendor, WeldEventLock eventLock) {
        this.modules = modules;
        this.vendor = vendor;
        this.eventLock = eventLock;
    }

    void observe(AfterBeanDiscovery event) {
        for (EeModule module : Stream.concat(modules.wars().stream(), modules.otherUsers().stream())
                .toList()) {
            for (Class<?> owner : module.lifecycleClasses()) {
                observe(event, owner, Object.class, FIRST, vendor::moduleStarting, Initialized.Literal.APPLICATION);
                observe(event, owner, Startup.class, LAST, () -> started(module));
                observe(event, owner, Shutdown.class, FIRST, () -> leaving(module));
                observe(event, owner, Object.class, FIRST, vendor::moduleStopping, BeforeDestroyed.Literal.APPLICATION);
                observe(event, owner, Object.class, LAST, () -> stopping(module), BeforeDestroyed.Literal.APPLICATION);
            }
        }
    }

    private static void observe(
            AfterBeanDiscovery event,
            Class<?> owner,
            Class<?> type,
            int priority,
            Runnable action,
            Annotation... qualifiers) {
        event.addObserverMethod(new SyntheticObserver(owner, type, Set.of(qualifiers), priority, action));
    }

    void manage(Map<PoolGroup, Pools> checked) {
        pools = checked;
        if (!checked.isEmpty()) {
            vendor.validated(this);
        }
    }

    private void started(EeModule module) {
        if (module.isWar()) {
            synchronized (this) {
                running.add(module);
            }
        }
        vendor.moduleStarted(this);
        if (module.isWar() || !hasWar()) {
            pools.forEach((group, own) -> {
                if (group.war().orElse(module).equals(module)) {
                    own.start();
                }
            });
        }
    }

    private synchronized void leaving(EeModule module) {
        leaving.add(module);
    }

    private void stopping(EeModule module) {
        boolean last;
        synchronized (this) {
            running.remove(module);
            last = running.isEmpty();
            notifyAll();
        }
        if (last || (module.isWar() && modules.handlesForOthers(module))) {
            drain();
        } else {
            pools.forEach((group, own) -> {
                if (group.war().equals(Optional.of(module))) {
                    eventLock.releaseOnDemandDuring(own::stop);
                }
            });
        }
    }

    @Override
    public boolean hasWar() {
        return modules.wars().stream().anyMatch(war -> !war.lifecycleClasses().isEmpty());
    }

    @Override
    public synchronized void awaitWars(Duration limit) {
        long start = System.nanoTime();
        try {
            while (!running.isEmpty()) {
                Duration allowed = Collections.disjoint(running, leaving) ? limit : OBSERVERS_LIMIT;
                long left = allowed.toNanos() - (System.nanoTime() - start);
                if (left <= 0) {
                    return;
                }
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void drain() {
        eventLock.releaseOnDemandDuring(() -> Pools.stop(List.copyOf(pools.values())));
        synchronized (this) {
            running.clear();
            notifyAll();
        }
    }

    /** The last resort, for when a failed start or an observer's exception has kept the drain from its usual place. */
    void end() {
        try {
            drain();
        } finally {
            vendor.stopped();
        }
    }
}
