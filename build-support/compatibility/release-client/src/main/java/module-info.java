/** A program that uses the API of release 1.0.0, under the module names that the release had. */
module client {
    requires dev.switchback.control;
    requires dev.switchback.forwarding;
    requires dev.switchback.planner;
    requires dev.switchback.testbed;
    requires org.agrona;
}
