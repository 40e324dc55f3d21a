package dev.switchback.planner.internal;

/** Names the risk groups that hold the links of a LAN together. */
public final class Lans {
    private Lans() {}

    /** The group of all of a LAN's links. */
    public static String whole(String lan) {
        return "LAN " + lan;
    }

    /** The group of the links that one router has on a LAN, which are one interface. */
    public static String attachment(String lan, String router) {
        return whole(lan) + " at " + router;
    }
}
