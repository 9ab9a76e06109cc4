package dev.sluice.kit.api;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.kit.Limits;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.jspecify.annotations.Nullable;

/** One line of free text, within the limit on text. */
@Constraint(validatedBy = TextLine.Check.class)
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface TextLine {
    String message() default "must be one line of text";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};

    /** The check, with the limit that is set at run time. */
    @Singleton
    class Check implements ConstraintValidator<TextLine, String> {
        private final Instance<Limits> limits;

        Check(Instance<Limits> limits) {
            this.limits = limits;
        }

        @Override
        public boolean isValid(@Nullable String text, ConstraintValidatorContext context) {
            try {
                Typed.line("", requireNonNullElse(text, ""), limits.get().text());
                return true;
            } catch (InvalidValue e) {
                context.disableDefaultConstraintViolation();
                context.buildConstraintViolationWithTemplate(
                                String.valueOf(e.getMessage()).strip())
                        .addConstraintViolation();
                return false;
            }
        }
    }
}
