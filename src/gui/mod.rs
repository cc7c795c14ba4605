pub fn open(_: Option<std::path::PathBuf>) -> crate::error::Result<()> {
    Ok(())
}
