package io.threadload.quarkus.internal;

import io.quarkus.arc.Arc;
import io.quarkus.arc.InjectableBean;
import io.quarkus.runtime.ImageMode;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.threadload.core.internal.container.Pools;
import io.threadload.core.internal.container.definition.Annotations;
import io.threadload.core.internal.container.definition.DeclaredPool;
import io.threadload.core.internal.container.definition.HandlerBean;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.Text;
import io.threadload.core.internal.settings.Written;
import io.threadload.quarkus.internal.devui.InspectedPool;
import io.threadload.quarkus.internal.devui.InspectedPools;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes the application's pools when Quarkus has its run-time configuration. An observer of {@code @Initialized} runs
 * earlier than that, and if it uses a pool they are made from the configuration that is there by then.
 */
public final class ApplicationPools implements InspectedPools {
    private final Findings findings;
    private final QuarkusPlatform platform;
    private volatile @Nullable Pools pools;
    private @Nullable List<DeclaredPool> declared;
    private Map<String, Map<String, Written>> firstRead = Map.of();

    ApplicationPools(Findings findings) {
        this.findings = findings;
        this.platform = new QuarkusPlatform(findings);
    }

    synchronized Pools pools() {
        Pools checked = pools;
        if (checked == null) {
            if (ImageMode.current() == ImageMode.NATIVE_BUILD) {
                throw new IllegalStateException(
                        "A pool cannot be injected while a native image is built: observe Startup in place of @Initialized");
            }
            Mistakes mistakes = new Mistakes();
            QuarkusSettings settings = new QuarkusSettings(definitions());
            checked = new Pools(definitions(), Set.of(), settings.configuration(), platform, mistakes);
            settings.checkAnnotations(checked, mistakes);
            firstRead = settings.written();
            mistakes.raise(ConfigurationException::new);
            pools = checked;
        }
        return checked;
    }

    synchronized void readSettings() {
        // A misplaced key may be why the pools cannot be made, so it is reported first.
        QuarkusSettings settings = new QuarkusSettings(definitions());
        settings.warnOfMisplacedKeys();
        pools();

        Mistakes mistakes = new Mistakes();
        settings.written().entrySet().stream()
                .flatMap(pool -> pool.getValue().values().stream()
                        .filter(setting -> !firstRead(pool.getKey()).containsValue(setting)))
                .map(setting -> Text.printable(setting.source()))
                .sorted()
                .forEach(key -> mistakes.error(key + " is known only at run time, but a pool was injected before that:"
                        + " observe Startup in place of @Initialized"));
        mistakes.raise(ConfigurationException::new);
    }

    void allowThreads() {
        platform.becomeReady();
        pools().startInjected();
    }

    void stop() {
        Optional.ofNullable(pools).ifPresent(Pools::stop);
    }

    @Override
    public synchronized List<InspectedPool> inspect() {
        Pools all = pools();
        return definitions().stream()
                .sorted(Comparator.comparing(DeclaredPool::name))
                .flatMap(pool -> platform.watched(pool.name()).stream()
                        .map(watched -> new InspectedPool(
                                pool,
                                all.settings(pool.name()),
                                firstRead(pool.name()),
                                watched.managed(),
                                watched.undelivered())))
                .toList();
    }

    private Map<String, Written> firstRead(String pool) {
        return firstRead.getOrDefault(pool, Map.of());
    }

    private List<DeclaredPool> definitions() {
        if (declared == null) {
            declared = scan();
        }
        return declared;
    }

    /** The build has reported all that is wrong with these. */
    private List<DeclaredPool> scan() {
        Mistakes reported = new Mistakes();
        List<HandlerBean> handlers = new ArrayList<>();
        for (String id : findings.handlerBeans()) {
            InjectableBean<?> bean = Arc.container().bean(id);
            handlers.add(HandlerBean.scan(id, bean.getBeanClass(), bean.getScope(), Annotations.DECLARED, reported));
        }
        return DeclaredPool.collect(handlers, findings.uses(), reported);
    }
}
