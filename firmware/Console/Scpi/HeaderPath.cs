namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Builds a header's key word by word. After a semicolon a header goes on from the last one's branch, as the standard
    /// has it. One that does not exist there is tried from the root, since clients often leave out the colon.
    /// </summary>
    internal sealed class HeaderPath
    {
        private readonly CommandSet _commands;
        private long _branch;
        private long _fromBranch;
        private long _fromRoot;
        private bool _isCommon;

        public HeaderPath(CommandSet commands) => _commands = commands;

        public void GoToRoot() => _branch = 0;

        /// <param name="isCommon">True for a header that starts with a star, which leaves the branch as it is.</param>
        public void Start(bool isCommon)
        {
            _isCommon = isCommon;
            _fromBranch = _branch;
            _fromRoot = 0;
        }

        public void Add(int word)
        {
            _fromBranch = (_fromBranch * CommandSet.KeyBase) + word;
            _fromRoot = (_fromRoot * CommandSet.KeyBase) + word;
        }

        /// <returns>Null if there is no such command on the branch.</returns>
        public Command Find(bool isQuery)
        {
            Command command = _commands.Find(isQuery ? _fromBranch * CommandSet.KeyBase : _fromBranch);
            if (command != null && !_isCommon)
            {
                _branch = _fromBranch / CommandSet.KeyBase;
            }

            return command;
        }

        /// <returns>False if the header has been tried from the root already.</returns>
        public bool TryFromRoot()
        {
            bool untried = _fromBranch != _fromRoot;
            _fromBranch = _fromRoot;
            return untried;
        }
    }
}
