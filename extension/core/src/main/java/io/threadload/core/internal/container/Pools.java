package io.threadload.core.internal.container;

import io.threadload.core.internal.container.config.Configuration;
import io.threadload.core.internal.container.config.SettingsReader;
import io.threadload.core.internal.container.definition.DeclaredPool;
import io.threadload.core.internal.container.monitor.Health;
import io.threadload.core.internal.container.monitor.Meters;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.ShutdownCoordinator;
import io.threadload.core.internal.kind.Kinds;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.transaction.TransactionServices;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All the pools of one application, from deployment to shutdown. A pool starts when it is first injected, so that it
 * works in any start-up code; {@link #start()} starts the rest. Any thread may call any method.
 */
public final class Pools {
    private final Platform platform;
    private final Map<String, DeployedPool> pools = new TreeMap<>();
    private final AtomicBoolean started = new AtomicBoolean();
    private volatile boolean stopped;
    private volatile @Nullable Meters meters;

    /**
     * Reads and checks the settings. If that adds an error to the mistakes, the result must not be used.
     *
     * @param others the pools in other modules of the application, whose settings must not be reported as unknown
     */
    public Pools(
            List<DeclaredPool> definitions,
            Set<String> others,
            Configuration configuration,
            Platform platform,
            Mistakes mistakes) {
        this.platform = platform;
        TransactionServices transactions = new TransactionServices(platform.classLoader(), platform::bean);
        Kinds kinds = Kinds.load(platform.classLoader(), new ContainerEnvironment(platform, transactions));
        SettingsReader reader = new SettingsReader(
                configuration,
                Stream.concat(definitions.stream().map(DeclaredPool::name), others.stream())
                        .toList(),
                mistakes);
        for (DeclaredPool definition : definitions) {
            Plan plan = Plan.read(definition, reader.written(definition.name()), kinds, mistakes);
            new Compatibility(definition, plan.settings(), mistakes).check(platform, definitions);
            pools.put(definition.name(), new DeployedPool(definition, plan, platform, transactions, mistakes));
        }
    }

    /** What is injected for the name: the engine's own object, with nothing around it. */
    public Object facade(String name, Class<?> api) {
        DeployedPool pool = Objects.requireNonNull(pools.get(name), name);
        boolean wasOpen = pool.opened().isPresent();
        ManagedPool managed = pool.open();
        if (stopped && !wasOpen) {
            ShutdownCoordinator.together(List.of(managed));
        }
        if (!api.isInstance(managed.facade())) {
            throw new IllegalStateException("'" + name + "' is not a " + api.getSimpleName() + ": set threadload."
                    + name + ".type, or give it an injection point of that type");
        }
        return managed.facade();
    }

    public Settings settings(String name) {
        return Objects.requireNonNull(pools.get(name), name).settings();
    }

    /** Starts the pools that were injected before the platform was ready. */
    public void startInjected() {
        pools.values().stream().filter(pool -> pool.opened().isPresent()).forEach(DeployedPool::open);
    }

    /** Starts the pools that nobody has asked for yet, and registers the metrics. Further calls do nothing. */
    public void start() {
        if (stopped || !started.compareAndSet(false, true)) {
            return;
        }
        try {
            pools.values().forEach(DeployedPool::open);
            opened().forEach(ManagedPool::verify);
            if (!pools.isEmpty() && platform.hasMeters()) {
                Meters registry = platform.meters();
                meters = registry;
                pools.values().forEach(pool -> pool.register(registry));
            }
        } catch (RuntimeException e) {
            stop();
            throw e;
        }
    }

    /**
     * Drains all pools together and removes their metrics. A second caller waits for the first on this monitor. If it is a
     * worker, the drain sees it blocked there and does not wait for it, which a latch or a flag would not allow.
     */
    public void stop() {
        stop(List.of(this));
    }

    /**
     * Stops the groups of pools of one application as one, since they may publish to each other. Their monitors are taken in
     * the order of the list, so all callers must use the same.
     */
    public static void stop(List<Pools> groups) {
        stop(groups, new ArrayList<>());
    }

    private static void stop(List<Pools> groups, List<ManagedPool> closing) {
        if (groups.isEmpty()) {
            ShutdownCoordinator.together(closing);
        } else {
            groups.get(0).stopBefore(groups.subList(1, groups.size()), closing);
        }
    }

    private synchronized void stopBefore(List<Pools> later, List<ManagedPool> closing) {
        if (!stopped) {
            if (!started.get() && !opened().isEmpty()) {
                openTheRest();
            }
            stopped = true;
            closing.addAll(opened());
        }
        stop(later, closing);
        Optional.ofNullable(meters).ifPresent(Meters::removeAll);
    }

    /** After a start-up that failed halfway, what was accepted may still have to pass through the other pools. */
    private void openTheRest() {
        pools.forEach((name, pool) -> {
            try {
                pool.open();
            } catch (RuntimeException e) {
                System.getLogger("io.threadload")
                        .log(Level.WARNING, "Pool '" + name + "' could not be started for the drain", e);
            }
        });
    }

    public Health health() {
        Map<String, String> statuses = new TreeMap<>();
        pools.forEach((name, pool) ->
                statuses.put(name, pool.opened().map(Health::status).orElse(Health.NOT_STARTED)));
        return new Health(statuses);
    }

    private List<ManagedPool> opened() {
        return pools.values().stream().flatMap(pool -> pool.opened().stream()).toList();
    }
}
