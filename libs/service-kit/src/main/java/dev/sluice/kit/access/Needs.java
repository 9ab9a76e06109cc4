package dev.sluice.kit.access;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The role that one of Sluice's own routes needs: on its path or query parameter {@code scope}, or else on the key's own
 * scope. It is checked before any other parameter, and {@link Access#granted()} has the answer.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Needs {
    Role value();
}
