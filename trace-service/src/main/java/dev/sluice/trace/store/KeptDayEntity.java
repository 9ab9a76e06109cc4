package dev.sluice.trace.store;

import io.quarkus.hibernate.reactive.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.LocalDate;

/** A day, in UTC, that has its partitions. */
@Entity
@Table(name = "kept_day")
public class KeptDayEntity extends PanacheEntityBase {
    @Id
    LocalDate day;
}
