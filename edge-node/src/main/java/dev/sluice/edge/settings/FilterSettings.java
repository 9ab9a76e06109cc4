package dev.sluice.edge.settings;

import io.smallrye.config.WithDefault;
import java.util.List;
import java.util.Optional;

/** The content filter's settings. It runs only when it has a port. docs/filter.md describes each. */
public interface FilterSettings {
    Optional<Integer> port();

    @WithDefault("127.0.0.1")
    String host();

    @WithDefault("127.0.0.0/8,::1")
    List<String> networks();

    @WithDefault("127.0.0.1:10026")
    String nextHop();

    @WithDefault("false")
    boolean observe();

    Optional<String> forwardSender();

    Optional<String> authservId();

    @WithDefault("false")
    boolean relaySpam();

    Optional<List<String>> localDomains();

    @WithDefault("pass")
    UnknownDomains unknownDomains();

    @WithDefault("100")
    int maxConnections();

    /** What becomes of mail for a domain that is not in the directory. */
    enum UnknownDomains {
        PASS,
        PROVIDER
    }
}
