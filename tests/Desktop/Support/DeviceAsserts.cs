// The device tests import this namespace. On the desktop their attributes and Assert are MSTest's.
namespace nanoFramework.TestFramework;

/// <summary>The calls of nanoFramework's Assert that MSTest spells differently.</summary>
internal static class DeviceAsserts
{
    extension(Assert)
    {
        public static void ThrowsException(Type exception, Action action, string message = "") =>
            Assert.AreEqual(exception, Assert.Throws<Exception>(action, message).GetType(), message);
    }
}
