package dev.sluice.projection.live;

import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

/** When an edge node last reported. */
@Entity
@Table(name = "node")
public class NodeEntity extends PanacheEntityBase {
    @Id
    public String id;

    public Instant heard;
}
