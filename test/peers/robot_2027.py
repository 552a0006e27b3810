"""What the 2027 robot programs share: a start in simulation that listens on loopback alone."""
import hal
import ntcore


def run(robot_class, port):
    hal.initialize()
    # A robot starts its server on every address, unless one is running already.
    ntcore.NetworkTableInstance.get_default().start_server("", "127.0.0.1", "", port)
    robot_class.main(robot_class)
