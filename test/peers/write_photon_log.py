"""Writes a .wpilog of PhotonVision results with targets, packed by photonlibpy, which publishes no schemas."""
import sys

from photonlibpy.generated import PhotonPipelineResultSerde
from photonlibpy.networktables.NTTopicSet import PhotonPipelineResult_TYPE_STRING
from photonlibpy.targeting import MultiTargetPNPResult, PhotonPipelineResult, PhotonTrackedTarget, PnpResult, TargetCorner
from wpimath.geometry import Rotation3d, Transform3d, Translation3d
from wpiutil import DataLogWriter

log = DataLogWriter(sys.argv[1])
entry = log.start("/camera/rawBytes", PhotonPipelineResult_TYPE_STRING, "", 1)
for frame in range(4):
    pose = Transform3d(Translation3d(frame, 2, 3), Rotation3d())
    corners = [TargetCorner(10 * corner, frame) for corner in range(4)]
    targets = [
        PhotonTrackedTarget(yaw=frame + tag / 10, fiducialId=tag, bestCameraToTarget=pose, minAreaRectCorners=corners, detectedCorners=corners[:2])
        for tag in range(frame)
    ]
    result = PhotonPipelineResult(targets=targets)
    result.metadata.sequenceID = frame
    if frame > 1:
        result.multitagResult = MultiTargetPNPResult(PnpResult(best=pose, ambiguity=0.5), list(range(frame)))
    log.appendRaw(entry, PhotonPipelineResultSerde.pack(result).getData(), 1_000_000 + frame)
log.stop()
