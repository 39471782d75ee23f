package io.threadload.core.internal.container.call;

import io.threadload.core.internal.container.async.AsyncResults;
import io.threadload.core.internal.container.definition.Argument;
import io.threadload.core.internal.container.definition.BeanMethod;
import java.io.InputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * What all workers share of one annotated method. It is called through a method handle, with no reflection.
 *
 * @param async waits for what the method returns; null if that is the state, or nothing
 */
record MethodCall(
        Target target, boolean returnsState, @Nullable AsyncResults async, List<Injection> injections) {
    /** Every method takes this form, whichever of the arguments it declares. */
    @NullUnmarked
    interface Target {
        Object invoke(Object bean, Object item, Object state, Object worker, Object output, Object[] injected)
                throws Throwable;
    }

    static final String TEMPLATE = "ConstantTarget.class";

    private static final MethodType UNIFORM = MethodType.genericMethodType(5, true);

    private static final MethodHandle ELEMENT = MethodHandles.arrayElementGetter(Object[].class);

    static MethodCall of(BeanMethod method, MethodHandle target, List<Injection> injections) {
        AsyncResults async = method.awaited() ? new AsyncResults(method.bean()) : null;
        return new MethodCall(
                bind(uniform(method, target), TEMPLATE), method.result().isPresent(), async, injections);
    }

    /** Makes a copy of {@link ConstantTarget}. Where that cannot be done, as in a native image, the call is only slower. */
    static Target bind(MethodHandle handle, String template) {
        try (InputStream file = MethodCall.class.getResourceAsStream(template)) {
            Class<?> copy = MethodHandles.lookup()
                    .defineHiddenClassWithClassData(Objects.requireNonNull(file).readAllBytes(), handle, true)
                    .lookupClass();
            return (Target) copy.getDeclaredConstructor().newInstance();
        } catch (Throwable unsupported) {
            return (bean, item, state, worker, output, injected) ->
                    (Object) handle.invokeExact(bean, item, state, worker, output, injected);
        }
    }

    private static MethodHandle uniform(BeanMethod method, MethodHandle target) {
        // An explicit cast gives a primitive @State its zero while the state is still null.
        MethodHandle handle =
                MethodHandles.explicitCastArguments(target, target.type().generic());
        int[] sources = new int[handle.type().parameterCount()];
        int injected = 0;
        for (int position = 1; position < sources.length; position++) {
            Argument argument = method.arguments().get(position - 1);
            sources[position] = switch (argument) {
                case ITEM -> 1;
                case STATE -> 2;
                case WORKER -> 3;
                case OUTPUT -> 4;
                case INJECTED -> 5;
            };
            if (argument == Argument.INJECTED) {
                handle = MethodHandles.filterArguments(
                        handle, position, MethodHandles.insertArguments(ELEMENT, 1, injected++));
            }
        }
        return MethodHandles.permuteArguments(handle, UNIFORM, sources);
    }

    static MethodHandle direct(Method method) {
        try {
            method.setAccessible(true);
            MethodHandle handle = MethodHandles.lookup().unreflect(method).asFixedArity();
            return Modifier.isStatic(method.getModifiers())
                    ? MethodHandles.dropArguments(handle, 0, Object.class)
                    : handle;
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }
}
