package io.threadload.core.internal.container.call;

import io.threadload.core.internal.container.definition.DeclaredPool;
import io.threadload.core.internal.container.definition.HandlerBean;
import io.threadload.core.internal.container.definition.HandlerMethods;
import io.threadload.core.internal.container.definition.Lifetime;
import java.lang.System.Logger.Level;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Knows whether a thread is in the middle of constructing one of a pool's shared handler beans. The container makes the
 * workers wait for that bean, so such a thread would wait for room in the pool forever. The same holds for the thread that
 * starts the application, where the container keeps workers from a bean until then.
 */
final class Construction {
    private static final Set<String> CALLBACKS = Set.of("jakarta.annotation.PostConstruct", "jakarta.inject.Inject");

    private final String pool;
    private final Beans beans;
    private final HandlerBean[] handlerBeans;
    private final Map<String, Class<?>> unfinished = new ConcurrentHashMap<>();

    Construction(DeclaredPool pool, Beans beans) {
        this.pool = pool.name();
        this.beans = beans;
        this.handlerBeans = pool.handlers().stream().map(HandlerMethods::bean).toArray(HandlerBean[]::new);
        for (HandlerBean bean : handlerBeans) {
            if (bean.lifetime() == Lifetime.SHARED) {
                unfinished.put(bean.id(), bean.type());
            }
            // A reference to an enterprise bean is given out at once, so these are never known to be completed.
            beans.constructedFirst(bean).forEach(type -> unfinished.put(type.getName(), type));
        }
    }

    void completed(HandlerBean bean) {
        unfinished.remove(bean.id());
    }

    boolean isCallerInside() {
        if (awaitsCallersStart()) {
            logError(
                    "Start-up code",
                    "an enterprise bean until the application has started: move the handler to a CDI bean");
            return true;
        }
        if (unfinished.isEmpty()) {
            return false;
        }
        Optional<StackWalker.StackFrame> frame = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.filter(this::constructs).findFirst());
        frame.ifPresent(found -> logError(
                found.getClassName() + "." + found.getMethodName(),
                "their handlers until it has returned: publish from an observer of Startup"));
        return frame.isPresent();
    }

    private void logError(String publisher, String obstacle) {
        String text = publisher + " has filled '" + pool + "', whose workers cannot call " + obstacle;
        System.getLogger("io.threadload").log(Level.ERROR, text + ", or raise threadload." + pool + ".capacity");
    }

    /** Every publisher that has to wait comes through here, so it allocates nothing. */
    private boolean awaitsCallersStart() {
        for (HandlerBean bean : handlerBeans) {
            if (beans.awaitsCallersStart(bean)) {
                return true;
            }
        }
        return false;
    }

    private boolean constructs(StackWalker.StackFrame frame) {
        Class<?> type = frame.getDeclaringClass();
        if (unfinished.values().stream().noneMatch(type::isAssignableFrom)) {
            return false;
        }
        return frame.getMethodName().equals("<init>")
                || Stream.of(type.getDeclaredMethods())
                        .filter(method -> method.getName().equals(frame.getMethodName()))
                        .flatMap(method -> Stream.of(method.getAnnotations()))
                        .anyMatch(annotation ->
                                CALLBACKS.contains(annotation.annotationType().getName()));
    }
}
