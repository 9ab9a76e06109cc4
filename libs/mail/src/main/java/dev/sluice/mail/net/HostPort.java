package dev.sluice.mail.net;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;

/** A server's address, as {@code host:port} or {@code [::1]:port}. */
public record HostPort(String host, int port) {
    public static HostPort parse(String text) {
        int colon = text.lastIndexOf(':');
        if (colon < 1) {
            throw new InvalidValue(AddressText.shown(text) + " is not HOST:PORT, as in 127.0.0.1:10026");
        }
        return new HostPort(text.substring(0, colon).strip(), (int)
                Typed.wholeNumber("the port", text.substring(colon + 1), 1, 65_535));
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
