// Wrote test/fixtures/wpilib-protobuf.wpilog. RobotPy's libraries hold WPILib's protobuf encoders and descriptors,
// but Python has no binding for them. With N as .venv's site-packages/native:
//   g++ -std=c++20 write_protobuf_log.cpp -I$N/wpiutil/include -I$N/wpimath/include \
//     -L$N/wpiutil/lib -L$N/wpimath/lib -lwpimath -lwpiutil -Wl,-rpath,$N/wpiutil/lib:$N/wpimath/lib
//   ./a.out wpilib-protobuf.wpilog
#include <frc/geometry/Pose2d.h>
#include <frc/trajectory/Trajectory.h>
#include <wpi/DataLogWriter.h>

int main(int, char** argv) {
  std::error_code error;
  wpi::log::DataLogWriter log{argv[1], error};
  wpi::log::ProtobufLogEntry<frc::Pose2d> pose{log, "/Pose", 1};
  wpi::log::ProtobufLogEntry<frc::Trajectory> path{log, "/Path", 1};
  std::vector<frc::Trajectory::State> states;
  for (int i = 0; i < 5; i++) {
    frc::Pose2d here{units::meter_t{1.5 * i}, units::meter_t{-2.0 * i}, units::radian_t{0.25 * i}};
    states.push_back({.t = units::second_t{0.5 * i}, .velocity = 3_mps, .pose = here});
    pose.Append(here, 1'000'000 + 20'000 * i);
    path.Append(frc::Trajectory{states}, 1'000'000 + 20'000 * i);
  }
  return error.value();
}
