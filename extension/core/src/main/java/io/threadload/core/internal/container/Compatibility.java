package io.threadload.core.internal.container;

import io.threadload.core.internal.container.definition.DeclaredPool;
import io.threadload.core.internal.container.definition.HandlerMethods;
import io.threadload.core.internal.container.definition.Lifetime;
import io.threadload.core.internal.container.definition.Role;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.QueueKind;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Shape;
import io.threadload.core.internal.settings.Spelling;
import io.threadload.core.internal.settings.Text;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.concurrent.Delayed;

/** Finds settings that do not fit the code. */
record Compatibility(DeclaredPool pool, Settings settings, Mistakes mistakes) {
    void check(Platform platform, List<DeclaredPool> all) {
        checkHandlers(all);
        checkOrder();
        if (settings.get(Setting.PROPAGATE_CONTEXT)) {
            platform.contextObstacle()
                    .ifPresent(
                            obstacle -> mistakes.error(settings.describe(Setting.PROPAGATE_CONTEXT) + " " + obstacle));
        }
    }

    /** Handlers that nothing publishes to may well be the missing ones, under a mistyped name. */
    private String strayHandlers(List<DeclaredPool> all) {
        List<String> names = all.stream()
                .filter(other -> other.shape() == null
                        && other.injections().isEmpty()
                        && !other.handlers().isEmpty())
                .map(DeclaredPool::name)
                .toList();
        return names.isEmpty()
                ? ""
                : ". Nothing injects '" + Text.printable(Spelling.nearest(pool.name(), names))
                        + "', which has a handler: is one of the two names mistyped?";
    }

    private void checkHandlers(List<DeclaredPool> all) {
        boolean disruptor = settings.shape() == Shape.DISRUPTOR;
        if (settings.shape() != Shape.EXECUTOR
                && pool.handlers(Role.EXEC).isEmpty()
                && (disruptor || settings.maxThreads() > 0)) {
            String user = pool.injections().stream()
                    .findFirst()
                    .map(use -> " (" + use + ")")
                    .orElse("");
            mistakes.error("'" + pool.name() + "'" + user + " has no handler: add a method with an @Exec(\""
                    + pool.name()
                    + "\") parameter to a class that has a scope, such as @ApplicationScoped"
                    + (disruptor ? "" : ", or set threadload." + pool.name() + ".threads=0") + strayHandlers(all));
        }
        boolean refusesScope = !settings.get(Setting.REQUEST_SCOPE)
                && settings.own(Setting.REQUEST_SCOPE).isPresent();
        for (HandlerMethods handler : pool.handlers()) {
            if (refusesScope && handler.bean().lifetime() == Lifetime.REQUEST) {
                mistakes.error(settings.describe(Setting.REQUEST_SCOPE) + " does not go with " + handler.main()
                        + ", whose bean is @RequestScoped: remove the setting, or change the scope");
            }
        }
    }

    private void checkOrder() {
        QueueKind queue = settings.get(Setting.QUEUE);
        if (queue != QueueKind.PRIORITY) {
            pool.comparators().stream()
                    .findFirst()
                    .ifPresent(comparator -> mistakes.warning(comparator + " has no effect with "
                            + settings.describe(Setting.QUEUE) + ": set queue=priority, or remove it"));
        }
        if (queue == QueueKind.PRIORITY && pool.comparators().isEmpty()) {
            requireItems(Comparable.class, ", or add a Comparator bean with @Pool(\"" + pool.name() + "\")");
        } else if (queue == QueueKind.DELAY) {
            requireItems(Delayed.class, "");
        }
    }

    /** Only a final class is sure to lack the interface in every item. */
    private void requireItems(Class<?> required, String otherFix) {
        Class<?> item = pool.itemType().raw();
        if (Modifier.isFinal(item.getModifiers()) && !required.isAssignableFrom(item)) {
            mistakes.error(settings.describe(Setting.QUEUE) + " cannot order " + item.getName() + ": make it implement "
                    + required.getSimpleName() + otherFix);
        }
    }
}
