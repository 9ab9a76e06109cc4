package dev.sluice.events;

/** Input that no value type can hold. The message names the cause and is fit to show to whoever sent it. */
public class InvalidValue extends IllegalArgumentException {
    public InvalidValue(String message) {
        super(message);
    }
}
