package io.threadload.core.internal.container.call;

import io.threadload.Worker;
import org.jspecify.annotations.Nullable;

/** Calls one method for one worker, and holds its injected values. Only {@code @Dependent} ones are looked up more than once. */
final class Invoker {
    private final MethodCall method;
    private final @Nullable Object[] values;
    private final @Nullable BeanHandle[] dependents;

    Invoker(MethodCall method) {
        this.method = method;
        this.values = new Object[method.injections().size()];
        this.dependents = new BeanHandle[values.length];
    }

    /** Returns the state after the call. {@link #release()} must follow, even if this throws. */
    @Nullable
    Object invoke(
            Object bean,
            @Nullable Object item,
            @Nullable Object state,
            @Nullable Worker worker,
            @Nullable Object output)
            throws Exception {
        for (int i = 0; i < values.length; i++) {
            if (values[i] == null) {
                Injection injection = method.injections().get(i);
                BeanHandle handle = injection.lookUp().get();
                dependents[i] = injection.dependent() ? handle : null;
                values[i] = handle.value().get();
            }
        }
        try {
            Object result = method.target().invoke(bean, item, state, worker, output, values);
            Object value = method.async() == null ? result : method.async().await(result);
            return method.returnsState() ? value : state;
        } catch (Throwable thrown) {
            throw Invoker.<Exception>unchanged(thrown);
        }
    }

    @SuppressWarnings("unchecked") // Erased, so that whatever the method threw reaches the worker as it is.
    private static <E extends Throwable> RuntimeException unchanged(Throwable thrown) throws E {
        throw (E) thrown;
    }

    /** Destroys the dependent values. */
    void release() {
        for (int i = 0; i < dependents.length; i++) {
            BeanHandle handle = dependents[i];
            if (handle != null) {
                dependents[i] = null;
                values[i] = null;
                handle.close();
            }
        }
    }
}
