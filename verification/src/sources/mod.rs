pub(crate) fn studies() -> Vec<crate::Study> {
    vec![]
}
