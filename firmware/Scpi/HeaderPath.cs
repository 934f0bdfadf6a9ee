namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Builds a header's key word by word. After a semicolon a header goes on from the last one's branch, as the standard
    /// has it. One that does not exist there is tried from the root, since clients often leave out the colon.
    /// </summary>
    internal sealed class HeaderPath
    {
        private long _branch;
        private long _fromBranch;
        private long _fromRoot;
        private bool _isCommon;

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

        /// <summary>The key of the header on the branch.</summary>
        public long Key(bool isQuery) => isQuery ? _fromBranch * CommandSet.KeyBase : _fromBranch;

        /// <summary>The header has been found, so the next goes on from its branch.</summary>
        public void Accept() => _branch = _isCommon ? _branch : _fromBranch / CommandSet.KeyBase;

        /// <returns>False if the header has been tried from the root already.</returns>
        public bool TryFromRoot()
        {
            bool untried = _fromBranch != _fromRoot;
            _fromBranch = _fromRoot;
            return untried;
        }
    }
}
