package io.threadload.core.internal.container.call;

import io.threadload.core.internal.container.definition.Annotations;
import io.threadload.core.internal.container.definition.BeanMethod;
import io.threadload.core.internal.container.definition.DeclaredPool;
import io.threadload.core.internal.container.definition.HandlerBean;
import io.threadload.core.internal.container.definition.HandlerMethods;
import io.threadload.core.internal.container.definition.ItemFilter;
import io.threadload.core.internal.container.definition.Lifetime;
import io.threadload.core.internal.container.definition.Role;
import io.threadload.core.internal.executor.ExecutorFacade;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Shape;
import io.threadload.core.internal.settings.Text;
import io.threadload.core.internal.worker.HandlerDefinition;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes the engine's handlers for one pool. */
public final class Handlers {
    private final DeclaredPool pool;
    private final boolean requestScope;
    private final Beans beans;
    private final Mistakes mistakes;
    private final Construction construction;
    private final Map<HandlerBean, Supplier<BeanHandle>> perWorker = new HashMap<>();

    public Handlers(DeclaredPool pool, Settings settings, Beans beans, Mistakes mistakes) {
        this.pool = pool;
        this.requestScope = settings.get(Setting.REQUEST_SCOPE);
        this.beans = beans;
        this.mistakes = mistakes;
        this.construction = new Construction(pool, beans);
    }

    /** Whether the calling thread is constructing a bean that this pool's workers need. */
    public boolean callerBlocksWorkers() {
        return construction.isCallerInside();
    }

    public List<HandlerDefinition> of(Role role) {
        if (role == Role.EXEC && pool.shape() == Shape.EXECUTOR) {
            HandlerDefinition runner = ExecutorFacade.taskRunner();
            return List.of(requestScope ? inRequestScope(runner) : runner);
        }
        return pool.handlers(role).stream().map(this::define).toList();
    }

    private HandlerDefinition define(HandlerMethods handler) {
        HandlerBean bean = handler.bean();
        BeanMethod method = handler.main();
        MethodCall main = call(bean, method);
        MethodCall init = handler.init() == null ? null : call(bean, handler.init());
        MethodCall stop = handler.stop() == null ? null : call(bean, handler.stop());
        Supplier<BeanHandle> instances = instances(handler);
        HandlerDefinition plain = new HandlerDefinition(
                method.toString(),
                method.itemType().boxed(),
                method.isBatched(),
                method.priority(),
                () -> new BeanHandler(method.role(), instances.get(), main, init, stop),
                ItemFilter.of(method, pool).orElse(null));
        return requestScope || bean.lifetime() == Lifetime.REQUEST ? inRequestScope(plain) : plain;
    }

    private HandlerDefinition inRequestScope(HandlerDefinition plain) {
        Supplier<InRequestScope> factory = () -> new InRequestScope(plain.newInstance(), beans);
        return new HandlerDefinition(
                plain.label(), plain.itemType(), plain.batched(), plain.priority(), factory, plain.filter());
    }

    /** Each handler has its own state, so where that state is in the fields, each has its own instance. */
    private Supplier<BeanHandle> instances(HandlerMethods handler) {
        Supplier<BeanHandle> direct = () -> {
            BeanHandle instance = beans.instance(handler.bean());
            construction.completed(handler.bean());
            return instance;
        };
        return handler.bean().lifetime() == Lifetime.WORKER && !handler.keepsStateInFields()
                ? perWorker.computeIfAbsent(handler.bean(), bean -> new WorkerInstances(direct))
                : direct;
    }

    private MethodCall call(HandlerBean bean, BeanMethod method) {
        List<Injection> injections = new ArrayList<>();
        for (int position : method.injected()) {
            try {
                injections.add(beans.injection(bean, method, position));
            } catch (RuntimeException e) {
                mistakes.error("Parameter " + (position + 1) + " of " + method
                        + " cannot be injected: provide exactly one bean of type " + method.parameterType(position)
                        + ", or mark it @State if it is the state ("
                        + Text.printable(Objects.requireNonNullElse(e.getMessage(), e.toString())) + ")");
            }
        }
        return MethodCall.of(method, handle(bean, method), List.copyOf(injections));
    }

    /** A call of a private method is not virtual, so it would pass by the subclass that runs the interceptors. */
    private MethodHandle handle(HandlerBean bean, BeanMethod described) {
        Method method = beans.callable(bean, described.method());
        MethodHandle direct = MethodCall.direct(method);
        if (!Modifier.isPrivate(method.getModifiers()) || Modifier.isStatic(method.getModifiers())) {
            return direct;
        }
        Optional<MethodHandle> intercepted = beans.intercepted(bean, method);
        if (intercepted.isEmpty() && Stream.of(method, bean.type()).anyMatch(Annotations.DECLARED::bindsInterceptors)) {
            mistakes.warning(described + " is private, so this container calls it without its interceptors, such as"
                    + " @Transactional: remove 'private'");
        }
        return intercepted.orElseGet(() -> beans.unintercepted(direct));
    }
}
