package dev.switchback.testbed.measure;

import java.util.List;

/**
 * Delivered traffic over time.
 *
 * @param fractions for each step from time 0, the share of the traffic sent during it that arrived, with each flow
 *     weighted by its rate
 */
public record Delivery(double stepMs, List<Double> fractions) {
    public Delivery {
        fractions = List.copyOf(fractions);
    }
}
