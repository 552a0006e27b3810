"""AsyncSSH's SFTP server on loopback: `sftp_server.py FOLDER CONTROLLER` serves the folder as / and prints its port."""

import asyncio
import sys

import asyncssh

folder, controller = sys.argv[1:]


class Robot(asyncssh.SSHServer):
    def begin_auth(self, user):
        # OpenSSH lets an account with an empty password in without asking for it.
        return not (controller == "roborio" and user == "lvuser")

    def kbdint_auth_supported(self):
        return True

    def get_kbdint_challenge(self, user, language, submethods):
        return "", "", "", [("Password: ", False)]

    def validate_kbdint_response(self, user, responses):
        return controller == "systemcore" and user == "systemcore" and list(responses) == ["systemcore"]


async def main():
    server = await asyncssh.listen(
        "127.0.0.1",
        0,
        server_factory=Robot,
        server_host_keys=[asyncssh.generate_private_key("ssh-ed25519")],
        sftp_factory=lambda channel: asyncssh.SFTPServer(channel, chroot=folder.encode()),
        gss_host=None,
    )
    print(server.get_port(), flush=True)
    await server.wait_closed()


asyncio.run(main())
