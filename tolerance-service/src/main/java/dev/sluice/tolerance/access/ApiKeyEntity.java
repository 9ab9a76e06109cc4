package dev.sluice.tolerance.access;

import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An API key as it is stored. */
@Entity
@Table(name = "api_key")
public class ApiKeyEntity extends PanacheEntityBase {
    @Id
    public String id;

    public String name;
    public String role;
    public String scopeName;
    public @Nullable Long accountId;
    public @Nullable Long domainId;
    public @Nullable Long mailboxId;
    public String secret;
    public Instant createdAt;
}
